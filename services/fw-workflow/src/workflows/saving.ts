import { invalid, type Member, type Outside, type Problem, type Work } from '@hearth/platform';
import { attach, detached, listeners, listenersId, watch } from '../triggers/listeners.ts';
import { scheduleNext } from '../triggers/timers.ts';
import { problemsWithWorkflow } from './check.ts';
import { selectorOf, type Workflow, workflows } from './workflow.ts';

export interface Author {
  readonly member: Member;
  readonly outside: Outside;
}

export async function checkWorkflow(
  work: Work,
  { member, outside }: Author,
  workflow: Workflow,
  reword = (each: Problem) => each,
) {
  const problems = await problemsWithWorkflow({ work, author: member, outside }, workflow);
  if (problems.length > 0) throw invalid(problems.map(reword), 'INVALID_WORKFLOW');
}

/** The new version is a draft until it is activated. Whoever saves it is its author, and lends it their rights. */
export async function saveWorkflow(
  work: Work,
  author: Author,
  id: string,
  workflow: Workflow,
  reword?: (each: Problem) => Problem,
) {
  await checkWorkflow(work, author, workflow, reword);
  return workflows.save(work, id, workflow, author.member.userId);
}

/** Puts a version in use, or none. Executions that have begun keep theirs. */
export async function activate(work: Work, workflowId: string, version: number | undefined) {
  const { live } = await work.load(workflows.head, workflowId);
  const next = version ? (await workflows.at(work, workflowId, version)).definition : undefined;
  const outcome = await workflows.release(work, workflowId, version);
  if (live === version) return outcome;

  const before = live && selectorOf((await workflows.at(work, workflowId, live)).definition.trigger);
  if (before) await work.append(listeners, listenersId(before), detached({ workflowId }));
  if (!next || !version) return outcome;
  const { trigger, steps } = next;
  const { releases, liveSince: since = work.now } = outcome.state;
  const selector = selectorOf(trigger);
  if (selector)
    await work.start(listeners, listenersId(selector), attach, { selector, workflowId, version, trigger, since });
  if (trigger.type === 'schedule') await scheduleNext(work, workflowId, releases, trigger.cron);
  for (const step of steps)
    if (step.type === 'wait_for_event') await work.start(listeners, listenersId(step.event), watch, step);
  return outcome;
}
