import { Link, useParams } from 'react-router';
import { chosen, Filters } from '../../blocks/filters.tsx';
import { Empty, Facts, Loaded, Page, Panel, Status, Table, useSettings } from '../../blocks/index.ts';
import { useContracts } from './contracts.ts';
import { Paged } from './paged.tsx';
import { SchemaTable } from './schema-table.tsx';

const names = ['status', 'topic', 'consumer'];
const codes = (values: readonly string[]) => ({ enum: [...new Set(values)].sort(), format: 'code' });

export function Catalogue() {
  const [settings, change] = useSettings();
  const values = chosen(names, settings, { status: 'active' });
  const { status, topic, consumer } = values;
  return (
    <Page>
      <Loaded query={useContracts()}>
        {(all) => (
          <Paged
            rows={all.filter(
              (each) =>
                (!status || each['x-status'] === status) &&
                (!topic || each.topic === topic) &&
                (!consumer || each['x-consumers'].includes(consumer)),
            )}
            textOf={(each) => [each.name, each.summary, ...each['x-aliases']].join(' ')}
            filters={
              <Filters
                names={names}
                values={values}
                onChange={change}
                schema={{
                  properties: {
                    status: { enum: [...new Set(all.map((each) => each['x-status']))] },
                    topic: codes(all.map((each) => each.topic)),
                    consumer: codes(all.flatMap((each) => each['x-consumers'])),
                  },
                }}
              />
            }
          >
            {(rows) => (
              <Table
                rows={rows}
                empty="Nothing matches"
                link={({ name }) => `/ops/catalogue/${name}`}
                columns={[
                  { field: 'name', label: 'Event' },
                  { field: 'x-status', label: 'Status' },
                  'topic',
                  'publisher',
                  { field: 'x-consumers', label: 'Consumers' },
                  { field: 'x-version', label: 'Version' },
                ]}
              />
            )}
          </Paged>
        )}
      </Loaded>
    </Page>
  );
}

export function Contract() {
  const { name } = useParams();
  const query = useContracts();
  const contract = query.data?.find((each) => each.name === name);
  return (
    <Page
      title={name}
      description={contract?.summary}
      badge={contract && <Status value={contract['x-status']} />}
      actions={<Link to={`/ops/events?event=${name}`}>Find these events</Link>}
    >
      <Loaded query={query}>
        {() =>
          contract ? (
            <>
              <Panel>
                <Facts
                  record={contract}
                  facts={[
                    { field: 'x-version', label: 'Version' },
                    'topic',
                    'publisher',
                    { field: 'x-consumers', label: 'Consumers' },
                    { field: 'x-replaced-by', label: 'Replaced by' },
                    { field: 'x-aliases', label: 'Aliases' },
                    { label: 'Withheld from the payload', value: () => Object.keys(contract['x-withheld']) },
                    { field: 'x-subject', label: 'Registry subject', as: 'code', isWide: true },
                  ]}
                />
              </Panel>
              <Panel title="Payload" isFlush>
                <SchemaTable schema={contract.payload.properties?.payload ?? {}} />
              </Panel>
            </>
          ) : (
            <Empty title="There is no event of this name" />
          )
        }
      </Loaded>
    </Page>
  );
}
