import { setImmediate as nextTurn } from 'node:timers/promises';
import { invalid, isNotAmong, refuse, timeZoneOf, type Work } from '@hearth/platform';
import type { Values } from '../shapes.ts';
import { passesFilter } from '../triggers/matching.ts';
import { tablesOf } from '../workflows/evaluate.ts';
import { isPure, outcomesOf } from '../workflows/steps.ts';
import { selectorOf, type Workflow } from '../workflows/workflow.ts';
import { type Mocks, type Simulation, simulate } from './simulate.ts';

const MAX_TRIAL_MS = 20_000;
const TURN_MS = 20;

export function checkMocks({ steps }: Workflow, mocks: Mocks = {}): void {
  const mockable = steps.filter((step) => !isPure(step));
  for (const [id, { outcome } = {}] of Object.entries(mocks)) {
    const step = mockable.find((each) => each.id === id);
    const field = `mocks.${id.slice(0, 64)}`;
    if (!step)
      throw invalid([
        {
          field,
          problem: isNotAmong(
            id,
            mockable.map((each) => each.id),
            'a step that waits or has an effect',
          ),
        },
      ]);
    const outcomes = [...outcomesOf(step), 'error'];
    if (outcome && !outcomes.includes(outcome))
      throw invalid([{ field: `${field}.outcome`, problem: `must be one of ${outcomes.join(', ')}` }]);
  }
}

/** All that a trial reads, read at once. */
export async function prepare(work: Work, workflow: Workflow) {
  const [tables, timeZone] = await Promise.all([tablesOf(work, workflow), timeZoneOf(work, undefined)]);
  return { workflow, tables, timeZone, id: work.newId(), now: work.now };
}

export type Prepared = Awaited<ReturnType<typeof prepare>>;

/** Nothing, if the trigger's condition does not hold for it. */
export function tryInput(
  { id, timeZone, now, ...trial }: Prepared,
  trigger: Values,
  mocks?: Mocks,
): Simulation | undefined {
  if (!passesFilter(trial.workflow.trigger, trigger)) return undefined;
  const name = selectorOf(trial.workflow.trigger);
  const event = name === undefined ? undefined : { id, name, occurred_at: now };
  return simulate({ ...trial, mocks }, { id, timeZone, input: { trigger, event } }, now);
}

/** To await between runs: it lets other requests be served, and ends a trial that goes on too long. */
export function pacer(): () => Promise<void> {
  const deadline = Date.now() + MAX_TRIAL_MS;
  let turnEnds = Date.now() + TURN_MS;
  return async () => {
    if (Date.now() < turnEnds) return;
    if (Date.now() > deadline) throw refuse('TRIAL_TOO_LONG', { max_seconds: MAX_TRIAL_MS / 1000 });
    await nextTurn();
    turnEnds = Date.now() + TURN_MS;
  };
}
