import { isNotAmong, type Problem } from '@hearth/platform';
import { type Known, knownAs, knownNames, problemsWithReading, repeats } from '../language/known.ts';
import { readTemplate } from '../language/templates.ts';
import { type Checking, checkStep } from './check-step.ts';
import { checkTrigger } from './check-trigger.ts';
import { type Edge, graphOf } from './graph.ts';
import { isPure, outcomesOf, type Step, undoneBy } from './steps.ts';
import { selectorOf, type Workflow } from './workflow.ts';

function problemsWithEdges(step: Step, edges: readonly Edge[], earlier: readonly Step[]): Problem[] {
  const ids = earlier.map(({ id }) => id);
  return edges.flatMap(({ step: id, on }, index): Problem[] => {
    const from = earlier.find((each) => each.id === id);
    const at = step.after ? `after.${index}` : 'after';
    if (!from) return [{ field: `${at}.step`, problem: isNotAmong(id, ids, 'an earlier step') }];
    const outcomes = [...outcomesOf(from), 'error'];
    const isFine = on === undefined ? from.type !== 'branch' : outcomes.includes(on);
    return isFine ? [] : [{ field: `${at}.on`, problem: `must be one of ${outcomes.join(', ')}` }];
  });
}

function problemsWithUndoing(step: Step, earlier: readonly Step[]): Problem[] {
  const target = undoneBy(step) ?? '';
  const ids = earlier.filter((each) => !isPure(each)).map(({ id }) => id);
  if (step.after) return [{ field: 'after', problem: 'must be left out of a step that undoes another' }];
  return ids.includes(target)
    ? []
    : [{ field: 'undoes', problem: isNotAmong(target, ids, 'an earlier step with an effect') }];
}

function problemsWithLimits({ limits = {} }: Workflow, scope: Known): Problem[] {
  const { key, max_concurrent_per_key, max_per_minute_per_key } = limits;
  if (!key !== !(max_concurrent_per_key ?? max_per_minute_per_key))
    return [{ field: 'limits.key', problem: 'goes with a limit per key, and the other way round' }];
  return key ? problemsWithReading('limits.key', readTemplate(key), scope) : [];
}

/** Holds a workflow to the contracts, and to its author's rights. What is missing or barred is thrown. */
export async function problemsWithWorkflow(checking: Checking, workflow: Workflow): Promise<Problem[]> {
  const { trigger, steps } = workflow;
  const { problems, known } = await checkTrigger(checking.work, trigger, checking.author);
  const outputs = new Map<string, Map<string, Known>>();
  // A step sees only the steps that lead to it. Any other may not have run yet.
  const scopeAfter = (ancestors: readonly Step[]) =>
    knownAs({
      trigger: known,
      ...(selectorOf(trigger) && { event: knownNames(['id', 'name', 'occurred_at', 'user_id', 'site_id']) }),
      steps: new Map(
        ancestors.map(({ id }) => [id, new Map(outputs.get(id)).set('error', knownNames(['code', 'message']))]),
      ),
      vars: new Map(ancestors.flatMap(({ id, type }) => (type === 'set' ? [...(outputs.get(id) ?? [])] : []))),
      execution_id: { kind: 'uuid' },
      now: { kind: 'timestamp' },
      today: { kind: 'date' },
    });
  const ids = steps.map(({ id }) => id);
  problems.push(...repeats(ids, (index) => `steps.${index}.id`), ...problemsWithLimits(workflow, scopeAfter([])));

  const graph = graphOf(steps);
  const lineage = new Map<string, readonly Step[]>();
  for (const [index, step] of steps.entries()) {
    const earlier = steps.slice(0, index).filter((each) => !undoneBy(each));
    const edges = graph.find((node) => node.step === step)?.edges;
    const parents = edges?.map((edge) => edge.step) ?? [undoneBy(step) ?? ''];
    const ancestors = [...new Set(parents.flatMap((id) => lineage.get(id) ?? []))];
    const own = await checkStep(checking, step, `steps.${index}`, scopeAfter(ancestors));
    lineage.set(step.id, [...ancestors, step]);
    if (own.output) outputs.set(step.id, own.output);
    const placing = edges ? problemsWithEdges(step, edges, earlier) : problemsWithUndoing(step, earlier);
    for (const { field, problem } of [...placing, ...own.problems])
      problems.push({ field: field ? `steps.${index}.${field}` : `steps.${index}`, problem });
  }
  return problems;
}
