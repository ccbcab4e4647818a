import { Stack, Text } from '@mantine/core';
import { useState } from 'react';
import {
  Action,
  type Column,
  Columns,
  DetailPage,
  Facts,
  humanize,
  Json,
  ListPage,
  Loaded,
  Notice,
  type Output,
  Panel,
  type RowOf,
  useApi,
  useCan,
} from '../../blocks/index.ts';
import { nameOfStep, shaped, type Workflow } from './definitions.ts';
import { Graph, type Mark } from './graph.tsx';
import { TRIGGER } from './wiring.ts';

type Detail = Output<'GET /fw/executions/{id}'>;

export const executionLink = ({ execution_id }: { execution_id: string }) => `/fw/executions/${execution_id}`;

export const executionColumns: Column<RowOf<'GET /fw/executions'>>[] = [
  { field: 'started_at', label: 'Started' },
  'workflow_id',
  'status',
  { field: 'trigger_type', label: 'Trigger', as: 'choice' },
  { field: 'error_code', label: 'Error', as: 'code' },
];

export const Executions = () => (
  <ListPage
    of="GET /fw/executions"
    columns={executionColumns}
    filters={['status', 'workflow_id']}
    link={executionLink}
  />
);

/** Asked for only when a step is chosen, as every reading of it is audited. */
const StepData = ({ record, chosen }: { record: Detail; chosen: string }) => (
  <Loaded query={useApi('GET /fw/executions/{id}/data', { path: { id: record.execution_id } })}>
    {({ trigger, steps }) => {
      const { input, output, error_message } = steps.findLast(({ step_id }) => step_id === chosen) ?? {};
      if (!trigger) return <Notice>Its data has been erased.</Notice>;
      return chosen === TRIGGER ? (
        <Json value={trigger} />
      ) : (
        <>
          {error_message && <Notice tone="bad">{error_message}</Notice>}
          <Facts
            record={{ input, output }}
            facts={[
              { field: 'input', as: 'json' },
              { field: 'output', as: 'json' },
            ]}
          />
        </>
      );
    }}
  </Loaded>
);

function Progress({ record }: { record: Detail }) {
  const workflow = shaped<Workflow>(record.definition);
  const [chosen, setChosen] = useState(record.failed_step_id);
  const mayInspect = useCan()('fw.executions.inspect');
  const runOf = (id?: string) => record.steps.findLast(({ step_id }) => step_id === id);
  function markOf(id: string): Mark | undefined {
    if (id === TRIGGER) return undefined;
    const { status, outcome, error_code } = runOf(id) ?? {};
    if (status === 'running') return { note: 'Under way', tone: 'info' };
    if (status === 'failed') return { note: error_code ?? 'Failed', tone: 'bad' };
    return outcome ? { note: humanize(outcome), tone: 'good' } : { note: status ? 'Abandoned' : 'Not reached' };
  }
  const [run, step] = [runOf(chosen), workflow.steps.find(({ id }) => id === chosen)];
  return (
    <Columns least={400}>
      <Panel title="Steps" isFlush>
        <Graph
          workflow={workflow}
          markOf={markOf}
          chosen={chosen}
          onChoose={setChosen}
          isTaken={(source, on) => source === TRIGGER || runOf(source)?.outcome === on}
        />
      </Panel>
      <Panel title={step ? nameOfStep(step) : chosen ? 'Trigger' : 'Input and output'}>
        <Stack>
          {run && (
            <Facts
              record={run}
              facts={[
                'status',
                'attempts',
                { field: 'started_at', label: 'Started' },
                { field: 'ended_at', label: 'Ended' },
              ]}
            />
          )}
          {chosen && (run ?? chosen === TRIGGER) ? (
            mayInspect && <StepData record={record} chosen={chosen} />
          ) : (
            <Text size="sm" c="dimmed">
              {chosen ? 'This step has not run.' : 'Choose a step to see what it was given, and what it gave.'}
            </Text>
          )}
        </Stack>
      </Panel>
    </Columns>
  );
}

const Controls = ({ status, ended_at, deadline_at, execution_id }: Detail) => (
  <>
    {['running', 'queued'].includes(status) && (
      <Action of="POST /fw/executions/{id}/pause" label="Pause" done="Paused" />
    )}
    {status === 'paused' && <Action of="POST /fw/executions/{id}/resume" label="Resume" done="Resumed" isPrimary />}
    {!ended_at && deadline_at && (
      <Action of="POST /fw/extend-execution-deadline" label="Extend deadline" fixed={{ execution_id }} />
    )}
    {!ended_at && (
      <Action of="POST /fw/executions/{id}/cancel" label="Cancel execution" done="Cancelled" isDanger>
        What it has done stays done.
      </Action>
    )}
    {['failed', 'timed_out'].includes(status) && (
      <Action of="POST /fw/executions/{id}/retry" label="Retry" done="Taken up again" isPrimary />
    )}
  </>
);

export const Execution = () => (
  <DetailPage
    of="GET /fw/executions/{id}"
    title={({ definition }) => shaped<Workflow>(definition).name}
    facts={[
      'workflow_id',
      { field: 'workflow_version', label: 'Version' },
      { field: 'started_at', label: 'Started' },
      { field: 'ended_at', label: 'Ended' },
      { field: 'deadline_at', label: 'Deadline' },
      { field: 'error_code', label: 'Error', as: 'code' },
      { field: 'lineage', label: 'Set off by', picker: 'workflow_id' },
    ]}
    actions={(record) => <Controls {...record} />}
  >
    {(record) => <Progress record={record} />}
  </DetailPage>
);
