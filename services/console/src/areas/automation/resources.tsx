import { Action, List, Page, Table, useApi } from '../../blocks/index.ts';
import { useTableOptions } from '../sync/table-options.tsx';

function ImportDataset() {
  const { query, controls } = useTableOptions('POST /fw/test-datasets-import', { file_name: { isHidden: true } });
  return (
    <Action
      of="POST /fw/test-datasets-import"
      label="Import dataset"
      query={query}
      result={({ validation_warnings }) => (
        <Table rows={validation_warnings} columns={['row', 'column', 'message']} empty="Imported, with no warning" />
      )}
    >
      {controls}
    </Action>
  );
}

const secret = { as: 'password' } as const;
const connectionFields = {
  origin: { help: 'Its credentials are sent here and nowhere else' },
  auth: { label: 'Credentials' },
  'auth.config': { label: 'Details' },
  'auth.config.key': secret,
  'auth.config.token': secret,
  'auth.config.client_secret': secret,
};

function QueryTables() {
  const lists = useApi('GET /fw/operations', {}).data?.operations.filter(({ columns }) => columns) ?? [];
  const fields = ({ operation }: { operation?: string }) => ({
    operation: { label: 'List', options: lists.map((each) => ({ value: each.operation, label: each.summary })) },
    columns: {
      isWide: true,
      options:
        lists.find((each) => each.operation === operation)?.columns?.map((value) => ({ value, label: value })) ?? [],
    },
  });
  return (
    <List
      of="GET /fw/query-tables"
      title="What workflows may query"
      columns={[
        { field: 'table_name', label: 'Name' },
        { field: 'operation', label: 'List', as: 'code' },
        'columns',
        'max_rows',
        { field: 'is_active', label: 'Active' },
      ]}
      rowActions={({ table_name, ...initial }) => (
        <Action of="POST /fw/query-tables" label="Edit" fixed={{ table_name }} initial={initial} fields={fields} />
      )}
      actions={<Action of="POST /fw/query-tables" label="Allow a list" initial={{ is_active: true }} fields={fields} />}
    />
  );
}

export const Resources = () => (
  <Page description="What the steps of workflows draw on.">
    <List
      of="GET /fw/api-connections"
      title="Connections"
      columns={[
        'name',
        'origin',
        { field: 'auth_type', label: 'Credentials' },
        { field: 'is_active', label: 'Active' },
      ]}
      rowActions={(record) => (
        <>
          <Action
            of="PUT /fw/api-connections/{id}"
            label="Replace"
            path={{ id: record.api_connection_id }}
            record={record}
            fields={connectionFields}
          />
          {record.is_active && (
            <Action
              of="DELETE /fw/api-connections/{id}"
              label="Remove"
              path={{ id: record.api_connection_id }}
              isDanger
            />
          )}
        </>
      )}
      actions={<Action of="POST /fw/api-connections" label="Add connection" fields={connectionFields} />}
    />
    <QueryTables />
    <List
      of="GET /fw/test-datasets"
      title="Test datasets"
      columns={['name', { field: 'row_count', label: 'Rows' }, 'columns']}
      actions={<ImportDataset />}
    />
  </Page>
);
