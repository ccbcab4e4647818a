import { Action, DetailPage, List, ListPage } from '../../blocks/index.ts';

const campusLink = ({ campus_id }: { campus_id: string }) => `/ce/campuses/${campus_id}`;
const groupLink = ({ group_id }: { group_id: string }) => `/ce/groups/${group_id}`;
const eventLink = ({ group_event_id }: { group_event_id: string }) => `/ce/group-events/${group_event_id}`;

const street = { field: 'line1', label: 'Street' } as const;
const description = { field: 'description', isWide: true } as const;
const group = { field: 'group_id', picker: 'community_group_id' } as const;
const eventFields = { group_id: { picker: 'community_group_id' } };

export const Campuses = () => (
  <ListPage
    of="GET /ce/campuses"
    columns={['name', street, 'city', 'is_active']}
    link={campusLink}
    actions={
      <Action
        of="POST /ce/campuses"
        label="Add campus"
        isPrimary
        initial={{ is_active: true }}
        fields={{ line1: street }}
        goTo={campusLink}
      />
    }
  />
);

export const Campus = () => (
  <DetailPage
    of="GET /ce/campuses/{id}"
    title={({ name }) => name}
    facts={[street, 'city', 'region', 'postal_code', 'is_active']}
    actions={(campus) => (
      <Action of="PATCH /ce/campuses/{id}" label="Edit" record={campus} fields={{ line1: street }} />
    )}
  />
);

export const Groups = () => (
  <ListPage
    of="GET /ce/groups"
    columns={['name', 'schedule', 'is_active']}
    filters={['is_active']}
    link={groupLink}
    actions={<Action of="POST /ce/groups" label="Add group" isPrimary initial={{ is_active: true }} goTo={groupLink} />}
  />
);

export const Group = () => (
  <DetailPage
    of="GET /ce/groups/{id}"
    title={({ name }) => name}
    facts={['schedule', 'is_active', description]}
    actions={(record) => <Action of="PATCH /ce/groups/{id}" label="Edit" record={record} />}
  >
    {({ group_id }) => (
      <List
        of="GET /ce/group-events"
        title="Events"
        query={{ group_id }}
        columns={['name', 'starts_at', 'is_cancelled']}
        link={eventLink}
        empty="No events"
        actions={<Action of="POST /ce/group-events" label="Plan event" fixed={{ group_id }} />}
      />
    )}
  </DetailPage>
);

export const GroupEvents = () => (
  <ListPage of="GET /ce/group-events" columns={['name', group, 'starts_at', 'is_cancelled']} link={eventLink} />
);

export const GroupEvent = () => (
  <DetailPage
    of="GET /ce/group-events/{id}"
    title={({ name }) => name}
    facts={[group, 'starts_at', 'ends_at', 'is_cancelled', description]}
    actions={(event) => <Action of="PATCH /ce/group-events/{id}" label="Edit" record={event} fields={eventFields} />}
  />
);
