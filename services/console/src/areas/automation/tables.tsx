import { Action, DetailPage, Facts, Fields, List, ListPage, Page } from '../../blocks/index.ts';
import { shaped, type TableDefinition } from './definitions.ts';
import { TableEditor } from './table-editor.tsx';
import { LinkButton, Versions, versionFacts } from './versions.tsx';

export const Tables = () => (
  <ListPage
    of="GET /fw/decision-tables"
    columns={[
      'name',
      { label: 'Rules', value: ({ definition }) => shaped<TableDefinition>(definition).rules.length },
      ...versionFacts.slice(1),
    ]}
    link={({ table_id }) => `/fw/decision-tables/${table_id}`}
    actions={<LinkButton to="/fw/decision-tables/new" permission="fw.decision_tables.create" label="Add table" />}
  />
);

const blank: TableDefinition = {
  name: '',
  hit_policy: 'first',
  inputs: [{ name: 'amount', type: 'number' }],
  outputs: [{ name: 'result' }],
  rules: [{ tests: ['-'], results: [''] }],
};

export const NewTable = () => (
  <Page>
    <TableEditor initial={blank} />
  </Page>
);

const schemas = {
  text: { type: 'string' },
  number: { type: 'number' },
  boolean: { type: 'boolean' },
  date: { type: 'string', format: 'date' },
};

const TryTable = ({ table_id, inputs }: { table_id: string; inputs: TableDefinition['inputs'] }) => (
  <Action
    of="POST /fw/evaluate-decision-table"
    label="Try it"
    only={['facts']}
    fixed={{ table_id }}
    initial={{
      facts: Object.fromEntries(inputs.flatMap(({ name, type }) => (type === 'boolean' ? [[name, false]] : []))),
    }}
    fields={{
      facts: {
        input: ({ value, onChange }) => (
          <Fields
            schema={{ properties: Object.fromEntries(inputs.map(({ name, type }) => [name, schemas[type]])) }}
            value={value}
            onChange={onChange}
            fields={{}}
            problems={{}}
          />
        ),
      },
    }}
    result={(answer) => (
      <Facts
        record={answer}
        facts={[
          { field: 'matchedRules', label: 'Rules that matched' },
          { field: 'outputs', as: 'json' },
        ]}
      />
    )}
  />
);

export const TableDetails = () => (
  <DetailPage
    of="GET /fw/decision-tables/{id}"
    title={({ name }) => name}
    facts={versionFacts.slice(1)}
    actions={({ table_id, definition }) => (
      <TryTable table_id={table_id} inputs={shaped<TableDefinition>(definition).inputs} />
    )}
    tabs={({ table_id }) => [
      {
        label: 'Log',
        content: (
          <List
            of="GET /fw/decision-evaluations"
            query={{ table_id }}
            columns={[
              { field: 'evaluated_at', label: 'When' },
              { field: 'table_version', label: 'Version' },
              'matched_rules',
              { field: 'evaluation_context', label: 'Asked by' },
            ]}
            link={({ source_execution_id }) => source_execution_id && `/fw/executions/${source_execution_id}`}
          />
        ),
      },
      { label: 'Versions', content: <Versions of="GET /fw/decision-tables/{id}/versions" /> },
    ]}
  >
    {({ table_id: id, definition, version }) => (
      <TableEditor key={id} initial={shaped(definition)} saved={{ id, version }} />
    )}
  </DetailPage>
);
