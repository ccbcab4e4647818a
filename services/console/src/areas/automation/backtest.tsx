import { Stack } from '@mantine/core';
import { useState } from 'react';
import { listOf, valueAt } from '../../api/schema.ts';
import {
  Chart,
  Columns,
  formatDate,
  formatNumber,
  Json,
  Notice,
  type Output,
  Panel,
  Stats,
  Table,
} from '../../blocks/index.ts';
import { nameOfStep, type Workflow } from './definitions.ts';
import { Graph } from './graph.tsx';
import { TRIGGER } from './wiring.ts';

/** Days on which nothing would have run are shown too. */
function everyDay({ since, by_day }: Output<'POST /fw/backtests'>) {
  const DAY_MS = 86_400_000;
  return Array.from({ length: Math.ceil((Date.now() - Date.parse(since)) / DAY_MS) + 1 }, (_, index) => {
    const day = new Date(Date.parse(since) + index * DAY_MS).toISOString().slice(0, 10);
    return { day, triggered: by_day.find((each) => each.day === day)?.triggered ?? 0 };
  });
}

export function BacktestResult({ workflow, result }: { workflow: Workflow; result: Output<'POST /fw/backtests'> }) {
  const { examined, triggered, failed, outcomes, samples, cursor } = result;
  const [chosen, setChosen] = useState<string>();
  const nameOf = (id: unknown) => workflow.steps.flatMap((step) => (step.id === id ? [nameOfStep(step)] : []));
  function markOf(id: string) {
    const own = outcomes.filter(({ step_id }) => step_id === id);
    if (id === TRIGGER) return { note: `${triggered} of ${examined}` };
    const note = own.map(({ outcome, count }) => `${count} ${outcome}`).join(', ') || 'Never reached';
    return {
      note,
      tone: own.some(({ outcome }) => outcome === 'error')
        ? ('bad' as const)
        : own.length > 0
          ? ('good' as const)
          : undefined,
    };
  }
  const example = samples.flatMap(({ steps }) => listOf(steps)).find((step) => valueAt(step, 'step_id') === chosen);
  return (
    <Stack>
      <Stats
        items={[
          { label: 'Looked at', value: formatNumber(examined), note: `since ${formatDate(result.since.slice(0, 10))}` },
          { label: 'Would have run', value: formatNumber(triggered) },
          { label: 'Would have failed', value: formatNumber(failed), tone: failed > 0 ? 'bad' : undefined },
        ]}
      />
      {cursor !== undefined && (
        <Notice tone="warn">There was more than one backtest reads. These figures are for the earliest part.</Notice>
      )}
      <Columns>
        <Panel title="Paths taken" isFlush>
          <Graph
            workflow={workflow}
            markOf={markOf}
            chosen={chosen}
            onChoose={setChosen}
            isTaken={(source, on) =>
              source === TRIGGER
                ? triggered > 0
                : outcomes.some(({ step_id, outcome }) => step_id === source && outcome === on)
            }
          />
        </Panel>
        <Stack>
          <Panel title="Runs by day">
            <Chart
              label="Runs by day"
              rows={everyDay(result)}
              x={({ day }) => formatDate(day)}
              series={[{ label: 'Runs', value: (row) => row.triggered }]}
            />
          </Panel>
          <Notice>Nothing was sent or changed. Approvals, waits and calls are taken to succeed.</Notice>
          {example !== undefined && <Json value={example} />}
        </Stack>
      </Columns>
      <Panel title="Examples" isFlush>
        <Table
          rows={samples}
          empty="It would not have run"
          columns={[
            { field: 'at', label: 'When' },
            'status',
            {
              label: 'Steps',
              value: ({ steps }) =>
                listOf(steps)
                  .flatMap((step) => nameOf(valueAt(step, 'step_id')))
                  .join(' → '),
            },
          ]}
        />
      </Panel>
    </Stack>
  );
}
