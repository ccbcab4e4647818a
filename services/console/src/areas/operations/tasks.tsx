import { Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { valueAt } from '../../api/schema.ts';
import { Action, call, Facts, Form, Json, Loaded, Notice, Page, Panel, Stats, Table } from '../../blocks/index.ts';
import { useContracts } from './contracts.ts';
import { gather } from './deployment.ts';
import { Rehearsal } from './rehearsal.tsx';
import { Silent } from './silent.tsx';
import { isUnfinished, type Task, TaskProgress } from './task-progress.tsx';

const asOptions = (names: readonly string[]) => names.map((name) => ({ value: name, label: name }));
const hidden = { isHidden: true };

const countsOf = ({ counts }: Task, prefix = '') =>
  Object.entries(counts)
    .filter(([name]) => name.startsWith(prefix))
    .map(([name, count]) => `${name.slice(prefix.length)} × ${count}`)
    .join(', ');

const ReplayPreview = ({ task }: { task: Task }) => (
  <>
    <Stats
      items={[
        { label: 'Match', value: task.counts.matched ?? 0 },
        { label: 'Skipped, as handled', value: task.counts.skipped ?? 0 },
        { label: 'To deliver', value: task.counts.delivered ?? 0 },
      ]}
    />
    <Text size="sm">They were run and rolled back, and set off:</Text>
    <Facts
      record={task}
      facts={[
        {
          label: 'Jobs and timers, which may reach the outside',
          isWide: true,
          value: () => countsOf(task, 'job ') || 'None',
        },
        { label: 'Events, which others will react to', isWide: true, value: () => countsOf(task, 'event ') || 'None' },
      ]}
    />
    {Boolean(task.counts.failing_keys) && (
      <Notice tone="warn">Events of {task.counts.failing_keys} keys will fail and be parked.</Notice>
    )}
  </>
);

function Replay() {
  const events =
    useContracts()
      .data?.filter((each) => each['x-status'] !== 'planned')
      .map(({ name }) => name) ?? [];
  return (
    <Rehearsal
      label="Replay"
      describe={(task) => <ReplayPreview task={task} />}
      form={({ core, consumers }, onPreview) => (
        <Form
          of="POST /{core}/ops/replays"
          path={{ core }}
          submit="Preview"
          only={['consumer', 'events_per_second', 'force', 'filter']}
          fixed={{ dry_run: true }}
          fields={{
            consumer: { options: asOptions(consumers.map(({ name }) => name)) },
            filter: { label: 'Only these events' },
            'filter.events': { options: asOptions(events), help: '', isWide: true },
            'filter.organization_id': { label: 'Organization id' },
            'filter.stream_id': { label: 'Stream id' },
            'filter.topics': hidden,
            'filter.event_id': hidden,
            'filter.partition': hidden,
            'filter.from_offset': hidden,
            'filter.to_offset': hidden,
          }}
          onDone={(task, sent) =>
            onPreview(task, () =>
              call('POST /{core}/ops/replays', {
                path: { core },
                body: { ...sent, dry_run: false, as_previewed_by: task.task_id },
              }),
            )
          }
        />
      )}
    />
  );
}

const Rebuild = () => (
  <Rehearsal
    label="Rebuild views"
    describe={({ counts, findings }) => (
      <>
        <Stats
          items={[
            { label: 'Events folded', value: counts.events ?? 0 },
            { label: 'Rows that differ', value: counts.wrong_rows ?? 0, tone: counts.wrong_rows ? 'bad' : undefined },
          ]}
        />
        {findings.length > 0 ? (
          <Json value={findings} />
        ) : (
          <Notice tone="good">The views match their events. A rebuild would change nothing.</Notice>
        )}
      </>
    )}
    form={({ core, views }, onPreview) => (
      <Form
        of="POST /{core}/ops/view-rebuilds"
        path={{ core }}
        submit="Preview"
        fixed={{ verify_only: true }}
        fields={{
          views: { options: asOptions(views), help: 'All, if none is chosen' },
          organization_id: { label: 'Organization id', help: 'All, if left blank' },
        }}
        onDone={(task, sent) =>
          onPreview(task, () =>
            call('POST /{core}/ops/view-rebuilds', { path: { core }, body: { ...sent, verify_only: false } }),
          )
        }
      />
    )}
  />
);

function titleOf({ core, kind, request }: Task & { core: string }): string {
  const subject = valueAt(request, 'consumer') ?? valueAt(request, 'topic');
  const isPreview = valueAt(request, 'dry_run') === true || valueAt(request, 'verify_only') === true;
  return `${core} ${kind}${typeof subject === 'string' ? ` of ${subject}` : ''}${isPreview ? ' (preview)' : ''}`;
}

export function Tasks() {
  const query = useQuery({
    queryKey: ['tasks'],
    queryFn: () => gather(async (core) => (await call('GET /{core}/ops/tasks', { path: { core } })).tasks),
    refetchInterval: ({ state }) => (state.data?.items.some(isUnfinished) ? 1000 : 5000),
  });
  return (
    <Page
      description="Tasks run in the services while they keep serving, and outlive this page."
      actions={
        <>
          <Rebuild />
          <Replay />
        </>
      }
    >
      <Loaded query={query}>
        {({ items, silent }) => (
          <>
            <Silent cores={silent} />
            <Panel isFlush>
              <Table
                rows={items
                  .toSorted(
                    (a, b) =>
                      Number(isUnfinished(b)) - Number(isUnfinished(a)) || b.created_at.localeCompare(a.created_at),
                  )
                  .slice(0, 50)}
                empty="No task has been run"
                columns={[
                  { label: 'Task', value: titleOf },
                  'status',
                  { label: 'Progress', render: (task) => <TaskProgress task={task} /> },
                  { label: 'Outcome', isWide: true, value: (task) => task.error ?? countsOf(task) },
                  { field: 'created_at', label: 'Started', isWide: true },
                ]}
                rowActions={({ core, task_id: id, status }) => (
                  <>
                    {status === 'running' && (
                      <Action
                        of="POST /{core}/ops/tasks/{id}/cancel"
                        label="Stop"
                        size="md"
                        done="Stopping"
                        path={{ core, id }}
                      />
                    )}
                    {(status === 'cancelled' || status === 'failed') && (
                      <Action
                        of="POST /{core}/ops/tasks/{id}/resume"
                        label="Resume"
                        size="md"
                        done="Resumed"
                        path={{ core, id }}
                      />
                    )}
                  </>
                )}
              />
            </Panel>
          </>
        )}
      </Loaded>
    </Page>
  );
}
