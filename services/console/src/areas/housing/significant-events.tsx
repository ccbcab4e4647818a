import { Action, DetailPage, Facts, formatInstant, humanize, ListPage, Panel } from '../../blocks/index.ts';

export const ReportEvent = ({ episode_id }: { episode_id?: string }) => (
  <Action
    of="POST /rh/significant-events"
    label="Report event"
    done="Reported"
    isPrimary={!episode_id}
    initial={{ episode_id }}
    fields={{
      episode_id: { label: 'Resident' },
      description: { as: 'multiline' },
      involved_resident_profile_ids: { label: 'Others involved' },
    }}
  />
);

export const SignificantEvents = () => (
  <ListPage
    of="GET /rh/significant-events"
    columns={['occurred_at', 'category', 'severity', 'status', 'resident_profile_id', 'residence_id']}
    filters={['status', 'severity', 'residence_id']}
    link={(event) => `/rh/significant-events/${event.significant_event_id}`}
    actions={<ReportEvent />}
  />
);

export const SignificantEvent = () => (
  <DetailPage
    of="GET /rh/significant-events/{id}"
    title={(event) => `${humanize(event.category ?? 'event')}, ${formatInstant(event.occurred_at)}`}
    facts={[
      'severity',
      'resident_profile_id',
      'residence_id',
      'reported_by',
      { field: 'involved_resident_profile_ids', label: 'Others involved' },
      { field: 'description', isWide: true },
    ]}
    actions={(event) => (
      <>
        {event.status === 'open' && ['low', 'moderate'].includes(event.severity) && (
          <Action of="POST /rh/significant-events/{id}/close" label="Close event" record={event} only={[]} size="md" />
        )}
        {event.status === 'open' && (
          <Action
            of="POST /rh/significant-events/{id}/investigate"
            label="Investigate"
            record={event}
            fields={{ investigator_user_id: { label: 'Investigator' } }}
            size="md"
            isPrimary
          />
        )}
        {event.status === 'in_review' && (
          <Action
            of="POST /rh/significant-events/{id}/conclude"
            label="Conclude"
            record={event}
            fields={{ findings: { as: 'multiline' }, corrective_action: { as: 'multiline' } }}
            isPrimary
          />
        )}
      </>
    )}
  >
    {(event) =>
      event.investigation_id && (
        <Panel title="Investigation">
          <Facts
            record={event}
            facts={[
              { field: 'investigator_user_id', label: 'Investigator' },
              'closed_at',
              'action_due_date',
              { field: 'findings', isWide: true },
              { field: 'corrective_action', isWide: true },
            ]}
          />
        </Panel>
      )
    }
  </DetailPage>
);
