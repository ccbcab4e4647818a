import { tellsOfSubstanceUse, treatmentPlanReviewScheduled, treatmentPlanSigned } from '@hearth/contracts';
import {
  addDays,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  outOfRange,
  published,
  type Row,
  refuse,
} from '@hearth/platform';
import type { treatment_plansModel } from '../../prisma/generated/models.ts';
import { entryOf, type OnChart, type Sealed, sealed } from '../charts/entry.ts';

export const planStatuses = ['draft', 'active', 'superseded'] as const;
/** `hcdm` is a health care decision maker, who signs in the member's place. */
export const signatureTypes = ['clinician', 'member', 'hcdm'] as const;

const REMINDER_DAYS = 30;
const MAX_REVIEWS = 100;

type SignatureType = (typeof signatureTypes)[number];

interface Goal {
  readonly goal: string;
  readonly intervention: string;
  readonly target_date?: string;
}

export interface Plan extends Row<treatment_plansModel> {
  readonly goals: Goal[];
  readonly signatures: {
    signature_type: SignatureType;
    signed_at: string;
    recorded_by?: string;
    signer_name?: string;
  }[];
  readonly reviews: { reviewed_at: string; reviewed_by?: string; summary?: string }[];
  readonly remindedOf?: string;
}

type Content = Partial<Pick<Plan, 'summary' | 'goals' | 'is_protected'>>;

export const written = internal('cl_treatment_plan_written')
  .of<OnChart<Pick<Plan, 'site_id'>>>()
  .withPersonal<Sealed<Content>>();
export const revised = internal('cl_treatment_plan_revised').of<object>().withPersonal<Sealed<Content>>();
export const signed = published(treatmentPlanSigned).withPersonal<{ signer_name: string }>();
export const activated = internal('cl_treatment_plan_activated').of<{ review_due_date: string }>();
export const reviewed = internal('cl_treatment_plan_reviewed')
  .of<{ review_due_date: string }>()
  .withPersonal<Sealed<{ summary: string }>>();
export const superseded = internal('cl_treatment_plan_superseded').of<object>();
export const reviewScheduled = published(treatmentPlanReviewScheduled);

export const plan = aggregate<Plan>('treatment_plan', {
  notFound: 'TREATMENT_PLAN_NOT_FOUND',
  siteOf: ({ site_id }) => site_id,
})
  .startsWith(written, (event) => ({
    treatment_plan_id: event.streamId,
    ...entryOf(event),
    ...event.data,
    status: 'draft',
    goals: [],
    signatures: [],
    reviews: [],
    ...event.personal,
  }))
  .on(revised, (state, { personal }) => ({ ...state, ...personal }))
  .on(signed, (state, { data, personal, recordedAt, userId }) => ({
    ...state,
    signatures: [
      ...state.signatures,
      { signature_type: data.signature_type, signed_at: recordedAt, recorded_by: userId, ...personal },
    ],
  }))
  .on(activated, (state, { data, recordedAt }) => ({ ...state, ...data, status: 'active', activated_at: recordedAt }))
  .on(reviewed, (state, { data, personal, recordedAt, userId }) => ({
    ...state,
    ...data,
    is_protected: personal?.is_protected ?? false,
    reviews: [...state.reviews, { reviewed_at: recordedAt, reviewed_by: userId, summary: personal?.summary }],
  }))
  .on(superseded, (state) => ({ ...state, status: 'superseded' }))
  .on(reviewScheduled, (state, { data }) => ({ ...state, remindedOf: data.review_due_date }));

type PlanDecision = Decision<EventOf<typeof plan>>;

const isProtected = (content: Content) => content.is_protected || tellsOfSubstanceUse(content);

export const write = (
  _: unknown,
  { chart_id, site_id, ...content }: OnChart<Content & Pick<Plan, 'site_id'>>,
): PlanDecision => [written({ chart_id, site_id }, sealed({ chart_id }, content, isProtected(content)))];

/** What someone has signed stays as they saw it. */
export const revise = (state: Plan, content: Content): PlanDecision =>
  state.signatures.length > 0
    ? refuse('TREATMENT_PLAN_SIGNED')
    : [revised({}, sealed(state, content, state.is_protected || isProtected(content)))];

/** The jurisdiction sets the latest day for a review, and a clinician may choose an earlier one. */
export interface Schedule {
  readonly today: string;
  readonly reviewDays: number;
  readonly review_due_date?: string;
}

function nextReview({ today, reviewDays, review_due_date = addDays(today, reviewDays) }: Schedule) {
  return outOfRange('review_due_date', review_due_date, today, addDays(today, reviewDays)) ?? { review_due_date };
}

type Sign = Schedule & { by: string; signature_type: SignatureType; signer_name?: string };

/** It comes into force when both a clinician and the member's side have signed. */
export function sign(state: Plan, { by, signature_type, signer_name, ...schedule }: Sign): PlanDecision {
  const isClinician = (type: SignatureType) => type === 'clinician';
  if (state.signatures.some((each) => isClinician(each.signature_type) === isClinician(signature_type)))
    return refuse('ALREADY_SIGNED');
  const { treatment_plan_id: plan_id, chart_id } = state;
  const signature = signed(
    { plan_id, patient_id: chart_id, signed_by: signature_type === 'member' ? chart_id : by, signature_type },
    signer_name ? { subjectId: chart_id, details: { signer_name } } : undefined,
  );
  if (state.signatures.length === 0) return [signature];
  const next = nextReview(schedule);
  return next instanceof Error ? next : [signature, activated(next)];
}

export function review(state: Plan, { summary, ...schedule }: Schedule & { summary: string }): PlanDecision {
  if (state.status !== 'active') return refuse('TREATMENT_PLAN_NOT_ACTIVE');
  if (state.reviews.length >= MAX_REVIEWS) return refuse('CHART_LIMIT_REACHED', { max_reviews: MAX_REVIEWS });
  const next = nextReview(schedule);
  return next instanceof Error
    ? next
    : [reviewed(next, sealed(state, { summary }, state.is_protected || tellsOfSubstanceUse(summary)))];
}

export const reminderDay = (dueDate: string) => addDays(dueDate, -REMINDER_DAYS);

/** Goes by the plan as it is now, so the timer of an earlier date finds nothing due. */
export function remind(state: Plan, today: string): PlanDecision {
  const { treatment_plan_id, chart_id, status, review_due_date, remindedOf } = state;
  if (status !== 'active' || !review_due_date || remindedOf === review_due_date || today < reminderDay(review_due_date))
    return [];
  return [reviewScheduled({ treatment_plan_id, chart_id, review_due_date })];
}
