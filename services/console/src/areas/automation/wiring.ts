import type { Step } from './definitions.ts';

/** No step can have this id. */
export const TRIGGER = '#trigger';

export const undoneBy = (step: Step) => ('undoes' in step ? step.undoes : undefined);

export function outcomesOf(step: Step): string[] {
  if (step.type === 'branch') return [...(step.cases ?? []).flatMap(({ name }) => name ?? []), 'otherwise'];
  if (step.type === 'condition') return ['true', 'false'];
  if (step.type === 'wait_for_event') return ['received', 'timeout'];
  return step.type === 'approval' ? ['approved', 'rejected'] : ['done'];
}

/** Writes out each `after`, so that steps can be moved without changing what follows what. */
export function wired(steps: readonly Step[]): Step[] {
  const inGraph = steps.filter((step) => !undoneBy(step));
  return steps.map((step) => {
    if (undoneBy(step)) return { ...step, after: undefined };
    const before = inGraph[inGraph.indexOf(step) - 1];
    return { ...step, after: step.after ?? (before ? [{ step: before.id }] : []) };
  });
}

const parentsOf = (step: Step) => [undoneBy(step) ?? step.after?.map((edge) => edge.step) ?? []].flat();

/** Each step after those that it follows, as the API wants them. Steps in a cycle stay last, for the API to name. */
export function ordered(steps: readonly Step[]): Step[] {
  const ready = steps.filter((step) => !steps.some(({ id }) => parentsOf(step).includes(id)));
  return ready.length === 0 ? [...steps] : [...ready, ...ordered(steps.filter((step) => !ready.includes(step)))];
}

/** The first outcome that leads nowhere yet. */
export function edgeFrom(steps: readonly Step[], id: string): NonNullable<Step['after']> {
  const source = steps.find((step) => step.id === id);
  if (!source || undoneBy(source)) return [];
  const outcomes = outcomesOf(source);
  const used = steps.flatMap(({ after = [] }) =>
    after.flatMap(({ step, on = outcomes[0] }) => (step === id ? [on] : [])),
  );
  return [{ step: id, on: outcomes.find((each) => !used.includes(each)) ?? outcomes[0] }];
}

export const connect = (steps: readonly Step[], source: string, target: string): Step[] =>
  steps.map((step) =>
    step.id === target && source !== target
      ? { ...step, after: source === TRIGGER ? [] : [...(step.after ?? []), ...edgeFrom(steps, source)] }
      : step,
  );

/** What followed the step now follows what it followed. */
export function remove(steps: readonly Step[], id: string): Step[] {
  const inherited = steps.find((step) => step.id === id)?.after ?? [];
  return steps
    .filter((step) => step.id !== id && undoneBy(step) !== id)
    .map((step) => ({
      ...step,
      after: step.after && [...new Set(step.after.flatMap((edge) => (edge.step === id ? inherited : [edge])))],
    }));
}

export function freeId(steps: readonly Step[], type: string, number = 1): string {
  const id = number === 1 ? type : `${type}_${number}`;
  return steps.some((step) => step.id === id) ? freeId(steps, type, number + 1) : id;
}
