import { EFFECTS, outcomesOf, type Step, undoneBy } from './steps.ts';

// Steps come after those that they follow, so the list is the graph in order, and can have no cycle.

export interface Edge {
  readonly step: string;
  readonly on?: string;
}

/** As much of a step's run as the order of steps depends on. */
export interface Progress {
  readonly stepId: string;
  readonly type: Step['type'];
  /** Missing while it is under way. */
  readonly outcome?: string;
}

/** The steps of the graph, each with the edges that lead to it. */
export const graphOf = (steps: readonly Step[]): { step: Step; edges: readonly Edge[] }[] =>
  steps
    .filter((step) => !undoneBy(step))
    .map((step, index, all) => ({
      step,
      edges: step.after ?? all.slice(Math.max(0, index - 1), index).map(({ id }) => ({ step: id })),
    }));

export type Move =
  | { readonly kind: 'begin'; readonly step: Step }
  | { readonly kind: 'fail'; readonly stepId: string }
  | { readonly kind: 'wait' | 'end' };

/** A step begins once all that it follows have ended or been skipped, if one of them led to it. */
export function nextMove(steps: readonly Step[], runs: readonly Progress[]): Move {
  const graph = graphOf(steps);
  const isHandled = (id: string) =>
    graph.some(({ edges }) => edges.some(({ step, on }) => step === id && on === 'error'));
  const failed = runs.find(({ stepId, outcome }) => outcome === 'error' && !isHandled(stepId));
  if (failed) return { kind: 'fail', stepId: failed.stepId };

  const outcomes = new Map(runs.map(({ stepId, outcome }) => [stepId, outcome]));
  const usual = new Map(steps.map((step) => [step.id, outcomesOf(step)[0]]));
  const skipped = new Set<string>();
  for (const { step, edges } of graph) {
    if (outcomes.has(step.id) || !edges.every((edge) => skipped.has(edge.step) || outcomes.get(edge.step))) continue;
    const isLedTo = edges.some((edge) => outcomes.get(edge.step) === (edge.on ?? usual.get(edge.step)));
    if (isLedTo || edges.length === 0) return { kind: 'begin', step };
    skipped.add(step.id);
  }
  return { kind: runs.every(({ outcome }) => outcome) ? 'end' : 'wait' };
}

/** After a failure: lets effects that are under way land, and then undoes what was done, latest first. */
export function nextUndoing(steps: readonly Step[], runs: readonly Progress[]): Move {
  if (runs.some(({ type, outcome }) => !outcome && EFFECTS.includes(type))) return { kind: 'wait' };
  for (const { stepId, outcome } of runs.toReversed()) {
    if (!outcome || outcome === 'error') continue;
    const step = steps.find((each) => undoneBy(each) === stepId && !runs.some((run) => run.stepId === each.id));
    if (step) return { kind: 'begin', step };
  }
  return { kind: 'end' };
}
