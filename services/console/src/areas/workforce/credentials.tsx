import { Action, List, ListPage, Page, type RowOf } from '../../blocks/index.ts';

type Own = { employee_id?: string };

export const credentialColumns = [
  { field: 'credential_type_id', label: 'Credential' },
  'status',
  { field: 'expiration_date', label: 'Expires' },
  { field: 'ce_hours_completed', label: 'CE hours' },
] as const;
const columns = [...credentialColumns, { field: 'renewal_expiration_date', label: 'Renewal to verify' }] as const;

const steps = ({ credential_id: id, status, renewal_expiration_date }: RowOf<'GET /hr/credentials'>) =>
  status !== 'retired' && (
    <>
      {(status === 'pending' || renewal_expiration_date) && (
        <Action of="POST /hr/credentials/{id}/verify" label="Verify" path={{ id }} size="md">
          You have confirmed it with its issuer.
        </Action>
      )}
      <Action of="POST /hr/credentials/{id}/renew" label="Renew" path={{ id }} size="md" />
      <Action of="POST /hr/credentials/{id}/retire" label="Retire" path={{ id }} size="md">
        It will no longer be tracked, or count for their position.
      </Action>
    </>
  );

const Add = ({ employee_id }: Own) => (
  <Action of="POST /hr/credentials" label="Add credential" isPrimary={!employee_id} initial={{ employee_id }} />
);
const hours = { ce_hours_required: { label: 'CE hours required' } };

export const Credentials = () => (
  <Page actions={<Add />}>
    <List
      of="GET /hr/credentials"
      title="Held by employees"
      columns={['employee_id', ...columns]}
      filters={['status', 'credential_type_id']}
      rowActions={steps}
    />
    <List
      of="GET /hr/credential-types"
      title="Kinds"
      columns={['name', { field: 'ce_hours_required', ...hours.ce_hours_required }]}
      actions={<Action of="POST /hr/credential-types" label="Add kind" fields={hours} />}
      rowActions={(type) => (
        <Action
          of="PATCH /hr/credential-types/{id}"
          label="Edit"
          path={{ id: type.credential_type_id }}
          record={type}
          fields={hours}
        />
      )}
    />
  </Page>
);

const cardColumns = ['status', 'card_number', 'expiration_date'] as const;
const RecordCard = ({ employee_id }: Own) => (
  <Action
    of="POST /hr/fingerprint-clearances"
    label="Record clearance"
    isPrimary={!employee_id}
    initial={{ employee_id }}
  />
);

export const Clearances = () => (
  <ListPage
    of="GET /hr/fingerprint-clearances"
    columns={['employee_id', ...cardColumns]}
    filters={['status']}
    actions={<RecordCard />}
  />
);

export const CredentialsOf = (query: Own) => (
  <>
    <List
      of="GET /hr/credentials"
      title="Credentials"
      query={query}
      columns={[...columns, { field: 'credential_number', label: 'Number' }]}
      rowActions={steps}
      empty="None"
      actions={<Add {...query} />}
    />
    <List
      of="GET /hr/fingerprint-clearances"
      title="Fingerprint clearance"
      query={query}
      columns={cardColumns}
      empty="None"
      actions={<RecordCard {...query} />}
    />
  </>
);
