import { Action, DetailPage, List, ListPage, Panel, Table, useToday } from '../../blocks/index.ts';

const link = ({ contractor_id }: { contractor_id: string }) => `/hr/contractors/${contractor_id}`;
const agency = { picker: 'vendor_id' };

export const Contractors = () => (
  <ListPage
    of="GET /hr/contractors"
    columns={[
      'name',
      'classification',
      'email',
      {
        label: 'Contract ends',
        as: 'date',
        value: ({ contracts }) =>
          contracts
            .map((each) => each.end_date)
            .sort()
            .at(-1),
      },
    ]}
    filters={['classification']}
    link={link}
    actions={
      <Action of="POST /hr/contractors" label="Add contractor" isPrimary fields={{ agency_id: agency }} goTo={link} />
    }
  />
);

export const Contractor = () => (
  <DetailPage
    of="GET /hr/contractors/{id}"
    title={({ name }) => name ?? 'Name withheld'}
    facts={['classification', 'email', { field: 'agency_id', ...agency }]}
    actions={(contractor) => <Action of="PATCH /hr/contractors/{id}" label="Edit" record={contractor} />}
  >
    {({ contractor_id, contracts, credentials }) => (
      <>
        <Panel
          title="Contracts"
          isFlush
          actions={<Action of="POST /hr/contractors/{id}/contracts" label="Add contract" />}
        >
          <Table
            rows={contracts}
            columns={['start_date', 'end_date', 'hourly_rate', 'renewal_notice_days']}
            empty="No contract"
          />
        </Panel>
        <Panel
          title="Credentials"
          isFlush
          actions={<Action of="POST /hr/contractors/{id}/credentials" label="Add credential" />}
        >
          <Table rows={credentials} columns={['credential_type_id', 'expiration_date']} empty="None" />
        </Panel>
        <List
          of="GET /hr/contractor-time-entries"
          title="Hours"
          query={{ contractor_id }}
          columns={['work_date', 'hours', 'amount', 'approval_status']}
          empty="No hours"
          actions={<Action of="POST /hr/contractor-time-entries" label="Enter hours" fixed={{ contractor_id }} />}
          rowActions={({ time_entry_id: id, approval_status }) =>
            approval_status !== 'rejected' && (
              <Action of="POST /hr/contractor-time-entries/{id}/decide" label="Decide" path={{ id }} size="md" />
            )
          }
        />
      </>
    )}
  </DetailPage>
);

export const Totals = () => (
  <ListPage
    of="GET /hr/contractor-1099-totals"
    description="Approved hours, by the year in which they were worked."
    query={{ tax_year: Number(useToday().slice(0, 4)) }}
    filters={['tax_year']}
    columns={['contractor_id', { field: 'entry_count', label: 'Entries' }, 'total_amount']}
  />
);
