import { policyCreated } from '@hearth/contracts';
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
import type { policiesModel } from '../../prisma/generated/models.ts';

export const policyStatuses = ['draft', 'approved', 'retired'] as const;

/** `policy_version` is that of the text in force, or 0 before there is one. A draft of the next can be beside it. */
export interface Policy extends Row<policiesModel> {
  readonly requirement_ids: string[];
}

export type Details = Pick<Policy, 'title' | 'category' | 'audience' | 'requirement_ids'>;

interface Wording {
  readonly text: string;
  readonly effective_date: string;
}

export const begun = internal('gr_policy_begun').of<Details & Pick<Policy, 'effective_date'>>();
export const created = published(policyCreated);
export const revised = internal('gr_policy_revised').of<Partial<Details>>();
export const drafted = internal('gr_policy_drafted').of<Wording>();
export const approved = internal('gr_policy_approved').of<Wording & { policy_version: number }>();
export const retired = internal('gr_policy_retired').of<object>();

export const policy = aggregate<Policy>('policy', { notFound: 'POLICY_NOT_FOUND' })
  .startsWith(begun, ({ streamId, data }) => ({ policy_id: streamId, ...data, status: 'draft', policy_version: 0 }))
  .on(created)
  .on(revised, (state, { data }) => ({ ...state, ...data }))
  .on(drafted, (state, { data }) => ({ ...state, draft_text: data.text, draft_effective_date: data.effective_date }))
  .on(approved, (state, { data: { policy_version, effective_date } }) => ({
    ...state,
    policy_version,
    effective_date,
    status: 'approved',
    draft_text: undefined,
    draft_effective_date: undefined,
  }))
  .on(retired, (state) => ({ ...state, status: 'retired' }));

type PolicyDecision = Decision<EventOf<typeof policy>>;

export const draft = (state: Policy, wording: Wording): PolicyDecision =>
  state.status === 'retired' ? wrongStatus(state) : [drafted(wording)];

export function approve(state: Policy): PolicyDecision {
  const { draft_text: text, draft_effective_date: effective_date, policy_version } = state;
  if (state.status === 'retired') return wrongStatus(state);
  if (!text || !effective_date) return refuse('NO_POLICY_DRAFT');
  if (policy_version > 0 && effective_date < state.effective_date)
    return refuse('DATE_OUT_OF_RANGE', { field: 'effective_date', earliest: state.effective_date });
  return [approved({ text, effective_date, policy_version: policy_version + 1 })];
}

export const retire = (state: Policy): PolicyDecision =>
  state.status === 'retired' ? wrongStatus(state) : [retired({})];
