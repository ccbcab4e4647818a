import { clReviewDeterminationRecorded, clReviewOverdue } from '@hearth/contracts';
import {
  about,
  addDays,
  aggregate,
  type Decision,
  daysBetween,
  type EventOf,
  internal,
  invalid,
  outOfRange,
  published,
  type Row,
  refuse,
} from '@hearth/platform';
import type { concurrent_reviewsModel } from '../../prisma/generated/models.ts';

export const reviewTypes = ['concurrent', 'continued_stay', 'level_of_care_change'] as const;
export const levels = ['residential', 'php', 'iop', 'outpatient'] as const;
export const determinations = ['approved', 'modified', 'denied', 'pending'] as const;
export const tiers = ['soft', 'supervisor', 'director'] as const;

/** Days after the due date. */
export const TIER_DAYS = { soft: 1, supervisor: 3, director: 7 };

/** The payer's review of care that is under way. */
export interface Review extends Row<concurrent_reviewsModel> {
  readonly review_type: (typeof reviewTypes)[number];
  readonly level_of_care: (typeof levels)[number];
  readonly status: 'open' | (typeof determinations)[number];
  readonly escalation_tier?: (typeof tiers)[number];
}

export type Opening = Pick<
  Review,
  'chart_id' | 'authorization_id' | 'reviewer_id' | 'review_type' | 'level_of_care' | 'review_due_date'
>;

export const opened = internal('cl_review_opened').of<Opening>();
export const overdue = published(clReviewOverdue);
export const determined = published(clReviewDeterminationRecorded).withPersonal<Pick<Review, 'payer_reference'>>();

export const review = aggregate<Review>('concurrent_review', { notFound: 'CONCURRENT_REVIEW_NOT_FOUND' })
  .startsWith(opened, ({ streamId, data }) => ({ concurrent_review_id: streamId, ...data, status: 'open' }))
  .on(overdue, (state, { data }) => ({ ...state, escalation_tier: data.escalation_tier }))
  .on(determined, (state, { data, personal }) => ({
    ...state,
    ...personal,
    status: data.determination,
    approved_days: data.approved_days,
    approved_through_date: data.approved_through_date,
    denial_reason_code: data.denial_reason_code,
    determined_at: data.recorded_at,
  }));

type ReviewDecision = Decision<EventOf<typeof review>>;

const factsOf = ({ concurrent_review_id, authorization_id, chart_id, review_type, level_of_care }: Review) => ({
  review_id: concurrent_review_id,
  authorization_id,
  chart_id,
  review_type,
  level_of_care,
});

/** Each tier at most once. After an outage, only the highest that is due. */
export function escalate(state: Review, today: string, now: string): ReviewDecision {
  const { status, reviewer_id, review_due_date, escalation_tier: reached } = state;
  const overdue_days = daysBetween(review_due_date, today);
  const escalation_tier = tiers.findLast((tier) => overdue_days >= TIER_DAYS[tier]);
  if (status !== 'open' || !escalation_tier || (reached && TIER_DAYS[reached] >= TIER_DAYS[escalation_tier])) return [];
  return [
    overdue({ ...factsOf(state), reviewer_id, review_due_date, overdue_days, escalation_tier, detected_at: now }),
  ];
}

interface Determine
  extends Pick<Review, 'approved_days' | 'approved_through_date' | 'denial_reason_code' | 'payer_reference'> {
  readonly determination: (typeof determinations)[number];
  readonly by: string;
  readonly today: string;
}

/** Anything short of an approval can be ruled on again, as on appeal. */
export function determine(
  state: Review,
  { by, today, payer_reference, ...ruling }: Determine,
  now: string,
): ReviewDecision {
  const { determination, approved_days, approved_through_date, denial_reason_code } = ruling;
  if (state.status === 'approved') return refuse('REVIEW_ALREADY_APPROVED');
  const grants = determination === 'approved' || determination === 'modified';
  if (grants !== (approved_days !== undefined || approved_through_date !== undefined))
    return invalid([{ field: 'approved_days', problem: 'or a last day goes with an approval, and only with one' }]);
  if (determination === 'denied' && !denial_reason_code)
    return invalid([{ field: 'denial_reason_code', problem: 'is required' }]);
  const isRepeat =
    determination === state.status &&
    approved_days === state.approved_days &&
    approved_through_date === state.approved_through_date &&
    denial_reason_code === state.denial_reason_code;
  if (isRepeat) return [];
  return (
    outOfRange('approved_through_date', approved_through_date ?? today, addDays(today, -365), addDays(today, 365)) ?? [
      determined(
        { ...factsOf(state), ...ruling, recorded_by: by, recorded_at: now },
        about(state.chart_id, { payer_reference }),
      ),
    ]
  );
}
