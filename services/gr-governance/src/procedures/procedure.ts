import { procedureApproved, procedureGapIdentified } from '@hearth/contracts';
import {
  aggregate,
  type Decision,
  type EventOf,
  internal,
  published,
  type Row,
  refuse,
  wrongStatus,
} from '@hearth/platform';
import type { proceduresModel } from '../../prisma/generated/models.ts';

export const procedureStatuses = ['draft', 'approved', 'retired'] as const;

export interface Procedure extends Row<proceduresModel> {
  readonly steps: string[];
  readonly requirement_ids: string[];
}

export type Details = Omit<Procedure, 'procedure_id' | 'status' | 'approved_by'>;

export const drafted = internal('gr_procedure_drafted').of<Details>();
export const revised = internal('gr_procedure_revised').of<Partial<Details>>();
export const approved = published(procedureApproved);
export const retired = internal('gr_procedure_retired').of<object>();
export const gapFound = published(procedureGapIdentified);

export const procedure = aggregate<Procedure>('procedure', { notFound: 'PROCEDURE_NOT_FOUND' })
  .startsWith(drafted, ({ streamId, data }) => ({ procedure_id: streamId, ...data, status: 'draft' }))
  .on(revised, (state, { data }) => ({ ...state, ...data }))
  .on(approved, (state, { data }) => ({ ...state, status: 'approved', approved_by: data.approved_by }))
  .on(retired, (state) => ({ ...state, status: 'retired' }))
  .on(gapFound);

type ProcedureDecision = Decision<EventOf<typeof procedure>>;

/** What was approved is what is run, so only a draft can change. */
export const revise = (state: Procedure, change: Partial<Details>): ProcedureDecision =>
  state.status === 'draft' ? [revised(change)] : wrongStatus(state);

export function approve(state: Procedure, approved_by: string, approved_at: string): ProcedureDecision {
  const { procedure_id, category, policy_id, owner_user_id } = state;
  if (state.status !== 'draft') return wrongStatus(state);
  return [
    approved({ procedure_id, category, implements_policy_id: policy_id, owner_user_id, approved_by, approved_at }),
  ];
}

export const retire = (state: Procedure): ProcedureDecision =>
  state.status === 'retired' ? wrongStatus(state) : [retired({})];

export interface Tally {
  readonly completed_count: number;
  readonly abandoned_count: number;
  readonly overdue_count: number;
}

/** A run that is under way and not yet due counts neither way. */
export function adherence(tally: Tally, leastPercent: number) {
  const judged = tally.completed_count + tally.abandoned_count + tally.overdue_count;
  const completion_rate_pct = judged === 0 ? 100 : Math.round((10_000 * tally.completed_count) / judged) / 100;
  return { ...tally, completion_rate_pct, has_gap: completion_rate_pct < leastPercent || tally.overdue_count > 0 };
}

export function reportGap(
  { procedure_id, category }: Procedure,
  { by, ...measured }: ReturnType<typeof adherence> & { by: string },
  exported_at: string,
): ProcedureDecision {
  const { has_gap, completion_rate_pct, overdue_count } = measured;
  return has_gap
    ? [gapFound({ procedure_id, category, completion_rate_pct, overdue_count, exported_by: by, exported_at })]
    : refuse('NO_PROCEDURE_GAP');
}
