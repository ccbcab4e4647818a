import { Action, DetailPage, humanize, List, ListPage, Notice, Panel, Table } from '../../blocks/index.ts';
import { EntityGraph } from './graph.tsx';

export const runLink = ({ run_id }: { run_id: string }) => `/sync/runs/${run_id}`;

const source = { field: 'connection_id', label: 'Connection', picker: 'sync_connection_id' } as const;

const counts = [
  { field: 'created_count', label: 'Added' },
  { field: 'updated_count', label: 'Changed' },
  { field: 'unchanged_count', label: 'Unchanged' },
  { field: 'deleted_count', label: 'Gone' },
  { field: 'rejected_count', label: 'Rejected' },
] as const;

export const runColumns = [{ field: 'requested_at', label: 'Asked for' }, 'mode', 'status', ...counts] as const;

export const Runs = () => (
  <ListPage
    of="GET /sync/runs"
    columns={[...runColumns, source]}
    filters={['mode', 'status']}
    link={runLink}
    empty="Nothing has been synced"
  />
);

export const Run = () => (
  <DetailPage
    of="GET /sync/runs/{id}"
    title={({ mode }) => `${humanize(mode)} sync`}
    everyMs={1500}
    facts={[source, 'started_by', { field: 'requested_at', label: 'Asked for' }, 'finished_at']}
    actions={({ status }) =>
      ['queued', 'running'].includes(status) && (
        <Action of="POST /sync/runs/{id}/cancel" label="Stop" isDanger size="md" />
      )
    }
  >
    {({ entities, warnings, finished_at, rejected_count }) => (
      <>
        {entities.map(
          ({ entity, failure }) =>
            failure && <Notice key={entity} tone="bad">{`${humanize(entity)}: ${failure}`}</Notice>,
        )}
        {warnings.map((warning) => (
          <Notice key={warning}>{warning}</Notice>
        ))}
        <EntityGraph title="Progress" entities={entities} />
        <Panel title="Records" isFlush>
          <Table rows={entities} columns={[{ field: 'entity', as: 'choice' }, 'status', ...counts]} />
        </Panel>
        {finished_at && (
          <List
            of="GET /sync/runs/{id}/problems"
            title="Problems"
            columns={[
              { field: 'entity', as: 'choice' },
              { field: 'outside_id', label: 'Id at the source', as: 'code' },
              { field: 'message', label: 'Problem', isWide: true },
            ]}
            empty={rejected_count > 0 ? 'Problems are kept for 30 days' : 'No problems'}
          />
        )}
      </>
    )}
  </DetailPage>
);
