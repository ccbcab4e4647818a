import { isSelected } from '@hearth/contracts';
import { aggregate, derivedId, internal, timeZoneOf, type Work } from '@hearth/platform';
import type { Origin } from '../executions/execution.ts';
import { type Ancestry, startExecution } from '../executions/start.ts';
import { timer } from '../toolkit.ts';
import type { Input } from '../workflows/evaluate.ts';
import { type Trigger, workflows } from '../workflows/workflow.ts';
import { nextTime, timeRelativeTo } from './calendar.ts';

interface Tick {
  readonly workflowId: string;
  readonly releases: number;
  readonly dueAt: string;
}

/** Counted from now and not from the last time, so that all the times that were missed are one run. */
export async function scheduleNext(work: Work, workflowId: string, releases: number, cron: string): Promise<void> {
  const dueAt = nextTime(cron, await timeZoneOf(work, undefined), work.now);
  if (dueAt) work.schedule(runOnSchedule, { workflowId, releases, dueAt }, dueAt);
}

export const runOnSchedule = timer<Tick>('run_on_schedule', async ({ workflowId, releases, dueAt }, work) => {
  const head = await work.load(workflows.head, workflowId);
  if (head.releases !== releases || !head.live) return;
  const revision = await workflows.at(work, workflowId, head.live);
  const { trigger } = revision.definition;
  if (trigger.type === 'schedule') await scheduleNext(work, workflowId, releases, trigger.cron);
  const origin = { triggerType: trigger.type, since: dueAt, lineage: [] };
  await startExecution(work, derivedId(workflowId, dueAt), revision, origin, { trigger: { due_at: dueAt } });
});

interface Plan {
  readonly workflowId: string;
  /** Missing once the record has no date. */
  readonly dueAt?: string;
  readonly origin: Origin & Ancestry;
  /** A published event, which holds nothing personal. */
  readonly input: Input;
}

const planned = internal('fw_execution_planned').of<Plan>();

/** When a workflow is next due for one record. A later event about the record moves it. */
export const plan = aggregate<Plan>('plan').startsWith(planned, ({ data }) => data);

export async function planFor(
  work: Work,
  workflowId: string,
  trigger: Extract<Trigger, { type: 'date' }>,
  date: unknown,
  origin: Plan['origin'],
  input: Input,
): Promise<void> {
  const planId = derivedId(workflowId, 'plan', origin.sourceStreamId ?? '');
  const [before, timeZone] = await Promise.all([work.find(plan, planId), timeZoneOf(work, origin.siteId)]);
  const dueAt = timeRelativeTo(date, trigger, timeZone);
  if (before ? before.origin.since > origin.since : !dueAt) return;
  await work.append(plan, planId, planned({ workflowId, dueAt, origin, input }));
  if (dueAt && dueAt !== before?.dueAt)
    work.schedule(runOnDate, { planId, dueAt }, dueAt < work.now ? work.now : dueAt);
}

export const runOnDate = timer<{ planId: string; dueAt: string }>('run_on_date', async ({ planId, dueAt }, work) => {
  const { workflowId, origin, input, dueAt: latest } = await work.load(plan, planId);
  const { live } = await work.load(workflows.head, workflowId);
  if (latest !== dueAt || !live) return;
  const revision = await workflows.at(work, workflowId, live);
  const { trigger } = revision.definition;
  if (trigger.type === 'date' && isSelected(trigger.event, origin.event ?? '', input.trigger))
    await startExecution(work, derivedId(planId, dueAt), revision, origin, input);
});
