import { Button, Progress } from '@mantine/core';
import { Link } from 'react-router';
import {
  Action,
  DetailPage,
  Download,
  formatNumber,
  humanize,
  List,
  ListPage,
  Notice,
  type Output,
  Stats,
  useCan,
} from '../../blocks/index.ts';

type Record = Output<'GET /sync/imports/{id}'>;

export const importLink = ({ import_id }: { import_id: string }) => `/sync/imports/${import_id}`;
const titleOf = ({ file_name, kind }: Record) => file_name ?? humanize(kind);

export const problemColumns = ['row', 'column', { field: 'message', label: 'Problem', isWide: true }] as const;

export function Imports() {
  const can = useCan();
  return (
    <ListPage
      of="GET /sync/imports"
      columns={[
        { label: 'File', value: titleOf },
        'kind',
        'status',
        { field: 'created_count', label: 'Added' },
        { field: 'skipped_count', label: 'There before' },
        { field: 'rejected_count', label: 'Rejected' },
        'started_at',
      ]}
      filters={['kind']}
      link={importLink}
      empty="Nothing has been imported"
      actions={
        can('sync.imports.create') && (
          <Button component={Link} to="/sync/new-import">
            Import a file
          </Button>
        )
      }
    />
  );
}

function Outcome({ record }: { record: Record }) {
  const {
    import_id: id,
    row_count,
    created_count,
    skipped_count,
    rejected_count,
    failure,
    warnings,
    finished_at,
  } = record;
  const done = created_count + skipped_count + rejected_count;
  return (
    <>
      {!finished_at && <Progress value={(100 * done) / row_count} aria-label="Rows done" animated />}
      <Stats
        items={[
          { label: 'Rows done', value: formatNumber(done), note: `of ${formatNumber(row_count)}` },
          { label: 'Added', value: formatNumber(created_count) },
          { label: 'There before', value: formatNumber(skipped_count) },
          { label: 'Rejected', value: formatNumber(rejected_count), tone: rejected_count > 0 ? 'bad' : undefined },
        ]}
      />
      {failure && <Notice tone="bad">{failure}</Notice>}
      {warnings.map((warning) => (
        <Notice key={warning}>{warning}</Notice>
      ))}
      {finished_at && rejected_count > 0 && (
        <List
          of="GET /sync/imports/{id}/problems"
          title="Problems"
          columns={problemColumns}
          empty="Problems are kept for 30 days"
          actions={
            <Download
              of="GET /sync/imports/{id}/rejected-rows"
              input={{ path: { id } }}
              filename="rejected.csv"
              label="Download rows to mend"
            />
          }
        />
      )}
    </>
  );
}

export const Import = () => (
  <DetailPage
    of="GET /sync/imports/{id}"
    title={titleOf}
    everyMs={1500}
    facts={['kind', 'started_by', 'started_at', 'finished_at']}
    actions={({ status }) =>
      status === 'running' && <Action of="POST /sync/imports/{id}/cancel" label="Stop" isDanger size="md" />
    }
  >
    {(record) => <Outcome record={record} />}
  </DetailPage>
);
