import { Action, DetailPage, List, ListPage, Panel, type RowOf, Table } from '../../blocks/index.ts';
import { fullName } from '../housing/full-name.ts';
import { LeadsOf, OpenLead } from './leads.tsx';

const link = ({ contact_id }: { contact_id: string }) => `/ce/contacts/${contact_id}`;
const addressFields = { 'addresses.line1': { label: 'Street' }, 'addresses.line2': { label: 'Apartment' } };

export const Contacts = () => (
  <ListPage
    of="GET /ce/contacts"
    columns={[
      { label: 'Name', value: fullName },
      { field: 'email', isWide: true },
      'phone',
      'date_of_birth',
      'household_id',
    ]}
    link={link}
    actions={
      <Action
        of="POST /ce/contacts"
        label="Add contact"
        isPrimary
        size="xl"
        fields={{ ...addressFields, allow_duplicate: { label: 'Add even if they look like someone known' } }}
        goTo={link}
      />
    }
  />
);

const suppressionColumns = ['status', 'channels', 'reason', 'source', 'created_at'] as const;

const lift = ({ suppression_id: id, status }: RowOf<'GET /ce/suppressions'>) =>
  status === 'active' && <Action of="POST /ce/suppressions/{id}/lift" label="Lift" path={{ id }} only={[]} size="md" />;

export const Suppressions = () => (
  <ListPage
    of="GET /ce/suppressions"
    columns={['contact_id', ...suppressionColumns]}
    filters={['status']}
    rowActions={lift}
    actions={<Action of="POST /ce/suppressions" label="Suppress" isPrimary />}
  />
);

const Messages = ({ contact_id }: { contact_id: string }) => (
  <>
    <List
      of="GET /ce/messages"
      title="Messages"
      query={{ contact_id }}
      columns={['created_at', 'channel', 'status', 'subject', { field: 'text', isWide: true }]}
      empty="No messages"
      actions={
        <Action
          of="POST /ce/messages"
          label="Write"
          fixed={{ contact_id }}
          fields={{
            channel: { help: 'An e-mail is sent. A call or a text is only logged.' },
            text: { as: 'multiline' },
          }}
        />
      }
    />
    <List
      of="GET /ce/suppressions"
      title="Do not contact"
      query={{ contact_id }}
      columns={suppressionColumns}
      empty="Every channel is open"
      rowActions={lift}
      actions={<Action of="POST /ce/suppressions" label="Suppress" fixed={{ contact_id }} />}
    />
  </>
);

export const Contact = () => (
  <DetailPage
    of="GET /ce/contacts/{id}"
    title={fullName}
    facts={['email', 'phone', 'date_of_birth', 'household_id', 'campus_id']}
    actions={(contact) => (
      <>
        <Action of="PATCH /ce/contacts/{id}" label="Edit" record={contact} size="xl" fields={addressFields} />
        <OpenLead contact_id={contact.contact_id} />
      </>
    )}
    tabs={({ contact_id }) => [
      { label: 'Leads', permission: 'ce.leads.view', content: <LeadsOf contact_id={contact_id} /> },
      { label: 'Messages', permission: 'ce.messages.view', content: <Messages contact_id={contact_id} /> },
      {
        label: 'Duplicates',
        content: (
          <List
            of="GET /ce/contacts/{id}/duplicates"
            title="May be the same person"
            columns={['contact_id', 'matched_on', 'is_same_person']}
            empty="Nobody looks alike"
          />
        ),
      },
    ]}
  >
    {({ addresses = [] }) => (
      <Panel title="Addresses" isFlush>
        <Table
          rows={addresses}
          columns={[
            'kind',
            { label: 'Street', value: (each) => [each.line1, each.line2].filter(Boolean).join(', ') },
            'city',
            'region',
            'postal_code',
          ]}
          empty="No address"
        />
      </Panel>
    )}
  </DetailPage>
);
