import { itChangeSubmitted, type PayloadOf } from '@hearth/contracts';
import {
  about,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  invalid,
  published,
  type Row,
  refuse,
  wrongStatus,
} from '@hearth/platform';
import type { changesModel } from '../../prisma/generated/models.ts';

export const changeTypes = ['standard', 'normal', 'emergency'] as const;
export const risks = ['low', 'medium', 'high'] as const;
export const outcomes = ['succeeded', 'failed', 'rolled_back'] as const;
export const changeStatuses = [
  'submitted',
  'approved',
  'rejected',
  'awaiting_review',
  'completed',
  'cancelled',
] as const;

const MAX_ATTEMPTS = 10;

interface Verdict {
  readonly approved: boolean;
  readonly decided_by: string;
}

interface Attempt {
  readonly outcome: (typeof outcomes)[number];
  readonly implemented_by: string;
}

type Plan = PayloadOf<typeof itChangeSubmitted> & Pick<Row<changesModel>, 'title' | 'asset_ids' | 'planned_at'>;
type Texts = Pick<Row<changesModel>, 'description' | 'rollback_plan'>;

export interface Change extends Plan, Texts {
  readonly approvals_needed: number;
  readonly approvals: readonly (Verdict & { readonly decided_at: string; readonly comments?: string })[];
  readonly implementations: readonly (Attempt & { readonly implemented_at: string; readonly notes?: string })[];
  readonly isCancelled?: boolean;
}

export const drafted = internal('it_change_drafted').of<Plan & { approvals_needed: number }>().withPersonal<Texts>();
const submitted = published(itChangeSubmitted);
export const reviewed = internal('it_change_reviewed').of<Verdict>().withPersonal<{ comments?: string }>();
export const attempted = internal('it_change_attempted').of<Attempt>().withPersonal<{ notes?: string }>();
const cancelled = internal('it_change_cancelled').of<object>();

export const change = aggregate<Change>('change', { notFound: 'CHANGE_NOT_FOUND' })
  .startsWith(drafted, ({ data, personal }) => ({ ...data, ...personal, approvals: [], implementations: [] }))
  .on(submitted)
  .on(reviewed, (state, { data, personal, recordedAt }) => ({
    ...state,
    approvals: [...state.approvals, { ...data, ...personal, decided_at: recordedAt }],
  }))
  .on(attempted, (state, { data, personal, recordedAt }) => ({
    ...state,
    implementations: [...state.implementations, { ...data, ...personal, implemented_at: recordedAt }],
  }))
  .on(cancelled, (state) => ({ ...state, isCancelled: true }));

type ChangeDecision = Decision<EventOf<typeof change>>;

export function statusOf({ isCancelled, approvals, approvals_needed, implementations }: Change) {
  if (isCancelled) return 'cancelled';
  if (approvals.some(({ approved }) => !approved)) return 'rejected';
  const isMade = implementations.some(({ outcome }) => outcome === 'succeeded');
  if (approvals.length >= approvals_needed) return isMade ? 'completed' : 'approved';
  return isMade ? 'awaiting_review' : 'submitted';
}

export const withStatus = (state: Change) => ({
  ...state,
  status: statusOf(state),
  implementer_id: state.implementations.at(-1)?.implemented_by,
});

/** A standard change is routine, and needs no approval. A risky one needs two, and a way back. */
export function propose(_: Change | undefined, { description, rollback_plan, ...plan }: Plan & Texts): ChangeDecision {
  const { change_id, change_number, change_type, risk, requester_id } = plan;
  if (change_type === 'standard' && risk !== 'low')
    return invalid([{ field: 'risk', problem: 'must be low for a standard change' }]);
  if (risk === 'high' && !rollback_plan?.trim())
    return invalid([{ field: 'rollback_plan', problem: 'is required for a high risk' }]);
  const approvals_needed = change_type === 'standard' ? 0 : risk === 'high' ? 2 : 1;
  return [
    drafted({ ...plan, approvals_needed }, about(change_id, { description, rollback_plan })),
    submitted({ change_id, change_number, change_type, risk, requester_id }),
  ];
}

export function review(state: Change, { comments, ...verdict }: Verdict & { comments?: string }): ChangeDecision {
  const status = statusOf(state);
  if (status !== 'submitted' && status !== 'awaiting_review') return wrongStatus({ status });
  const involved = [state.requester_id, ...state.implementations.map(({ implemented_by }) => implemented_by)];
  if (involved.includes(verdict.decided_by)) return refuse('SELF_APPROVAL');
  if (state.approvals.some(({ decided_by }) => decided_by === verdict.decided_by))
    return refuse('CHANGE_ALREADY_REVIEWED');
  return [reviewed(verdict, about(state.change_id, { comments }))];
}

/** An emergency change may be made first and reviewed afterwards. One that failed may be tried again. */
export function implement(state: Change, { notes, ...attempt }: Attempt & { notes?: string }): ChangeDecision {
  const status = statusOf(state);
  if (status !== 'approved' && !(status === 'submitted' && state.change_type === 'emergency'))
    return wrongStatus({ status });
  if (state.implementations.length >= MAX_ATTEMPTS) return refuse('LIMIT_REACHED', { maximum: MAX_ATTEMPTS });
  return [attempted(attempt, about(state.change_id, { notes }))];
}

export function cancel(state: Change): ChangeDecision {
  const status = statusOf(state);
  return status === 'submitted' || status === 'approved' ? [cancelled({})] : wrongStatus({ status });
}
