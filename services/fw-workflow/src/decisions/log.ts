import { aggregate, internal, type Work } from '@hearth/platform';
import type { Revision } from '../definitions/versioned.ts';
import type { Values } from '../shapes.ts';
import { stateView } from '../toolkit.ts';
import type { Verdict } from './decide.ts';
import type { Table } from './table.ts';

export const contexts = ['workflow_step', 'form_validation', 'api_request'] as const;

interface Source {
  readonly evaluation_context: (typeof contexts)[number];
  readonly source_execution_id?: string;
  readonly source_step_id?: string;
}

interface Entry extends Source {
  readonly table_id: string;
  readonly table_version: number;
  readonly matched_rules: readonly number[];
}

interface Details {
  readonly facts: Values;
  readonly outputs: unknown;
}

const evaluated = internal('fw_decision_evaluated').of<Entry>().withPersonal<Details>();

export const evaluation = aggregate<{ entry: Entry & { evaluated_at: string }; details?: Details }>(
  'decision_evaluation',
  {
    notFound: 'EVALUATION_NOT_FOUND',
  },
).startsWith(evaluated, ({ data, personal, recordedAt }) => ({
  entry: { ...data, evaluated_at: recordedAt },
  details: personal,
}));

export const evaluationView = stateView('decision_evaluations', evaluation, ({ entry }, id) => [
  { evaluation_id: id, ...entry },
]);

export interface Logged {
  readonly id: string;
  /** Whose key seals the facts and the outputs. */
  readonly subjectId: string;
  readonly table: Revision<Table>;
  readonly facts: Values;
  readonly verdict: Verdict;
}

export function logEvaluation({ append }: Work, { id, subjectId, table, facts, verdict }: Logged, source: Source) {
  const entry = {
    table_id: table.ownerId,
    table_version: table.number,
    matched_rules: verdict.matchedRules,
    ...source,
  };
  return append(evaluation, id, evaluated(entry, { subjectId, details: { facts, outputs: verdict.outputs } }));
}
