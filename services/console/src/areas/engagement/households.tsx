import { Action, DetailPage, ListPage, Panel, Table } from '../../blocks/index.ts';

const link = ({ household_id }: { household_id: string }) => `/ce/households/${household_id}`;

export const Households = () => (
  <ListPage
    of="GET /ce/households"
    columns={['name', 'created_at', { label: 'Members', value: ({ members }) => members.length }]}
    link={link}
    actions={<Action of="POST /ce/households" label="Add household" size="md" isPrimary goTo={link} />}
  />
);

export const Household = () => (
  <DetailPage
    of="GET /ce/households/{id}"
    title={({ name }) => name ?? 'Name withheld'}
    facts={['created_at']}
    actions={(household) => <Action of="PATCH /ce/households/{id}" label="Edit" record={household} size="md" />}
  >
    {({ members }) => (
      <Panel title="Members" isFlush actions={<Action of="POST /ce/households/{id}/add-member" label="Add member" />}>
        <Table
          rows={members}
          columns={['contact_id', 'relationship']}
          empty="No members yet"
          rowActions={({ contact_id }) => (
            <Action of="POST /ce/households/{id}/remove-member" label="Remove" fixed={{ contact_id }} size="md" />
          )}
        />
      </Panel>
    )}
  </DetailPage>
);
