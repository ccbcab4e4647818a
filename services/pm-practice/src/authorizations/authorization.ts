import {
  pmAuthExpiring,
  pmBhrfContinuedStayReviewRequired,
  priorAuthReceived,
  priorAuthRequired,
} from '@hearth/contracts';
import {
  about,
  addDays,
  addMonths,
  aggregate,
  type Decision,
  daysBetween,
  type EventOf,
  internal,
  outOfRange,
  published,
  type Row,
  type Work,
} from '@hearth/platform';
import type { authorizationsModel } from '../../prisma/generated/models.ts';
import { moved, withData } from '../patients/patient.ts';
import { endsBeforeStart } from '../records/guards.ts';
import { sumOf } from '../records/sums.ts';
import type { Db } from '../toolkit.ts';

export const authorizationStatuses = ['required', 'pending', 'active', 'denied'] as const;
export const WARNING_DAYS = [14, 7, 3, 1];

export interface Authorization extends Row<authorizationsModel> {
  readonly status: (typeof authorizationStatuses)[number];
  /** The units that each charge has taken. */
  readonly uses: Readonly<Record<string, number>>;
  /** The days that each concurrent review has added. */
  readonly reviews: Readonly<Record<string, number>>;
  readonly isUnderReview?: boolean;
  /** The last warning, and the last call for a review, as the terms that they were about. */
  readonly warned?: { readonly expiration_date: string; readonly days_remaining: number };
  readonly reviewAskedFor?: string;
}

export type Terms = Pick<Authorization, 'status' | 'effective_date' | 'expiration_date' | 'authorized_units'>;
type Numbered = Pick<Authorization, 'authorization_number'>;
type Subject = Pick<Authorization, 'patient_id' | 'payer_id' | 'service_type'>;

export const opened = internal('pm_authorization_opened').of<Subject & Terms>().withPersonal<Numbered>();
export const termsSet = internal('pm_authorization_terms_set').of<Terms>().withPersonal<Numbered>();
export const reviewed = internal('pm_authorization_reviewed').of<{
  reviewId: string;
  days: number;
  isUnderReview: boolean;
}>();
export const used = internal('pm_authorization_used').of<{ chargeId: string; units: number }>();
export const required = published(priorAuthRequired);
export const received = published(priorAuthReceived);
export const expiring = published(pmAuthExpiring);
export const reviewRequired = published(pmBhrfContinuedStayReviewRequired);

const extentOf = ({ expiration_date, authorized_units }: Terms) => `${expiration_date} ${authorized_units}`;

export const authorization = aggregate<Authorization>('authorization', { notFound: 'AUTHORIZATION_NOT_FOUND' })
  .startsWith(opened, ({ streamId, data, personal }) => ({
    authorization_id: streamId,
    ...data,
    ...personal,
    used_units: 0,
    uses: {},
    reviews: {},
  }))
  .on(termsSet, (state, { data, personal }) => ({ ...state, ...data, ...personal }))
  .on(reviewed, (state, { data: { reviewId, days, isUnderReview } }) => ({
    ...state,
    isUnderReview,
    reviews: { ...state.reviews, [reviewId]: days },
  }))
  .on(used, (state, { data }) => {
    const uses = { ...state.uses, [data.chargeId]: data.units };
    return { ...state, uses, used_units: sumOf(Object.values(uses), Number) };
  })
  .on(required)
  .on(received)
  .on(expiring, (state, { data: { expiration_date, days_remaining } }) => ({
    ...state,
    warned: { expiration_date, days_remaining },
  }))
  .on(reviewRequired, (state) => ({ ...state, reviewAskedFor: extentOf(state) }))
  .on(moved, withData);

type AuthorizationDecision = Decision<EventOf<typeof authorization>>;

function impossible({ effective_date, expiration_date }: Terms, now: string) {
  const today = now.slice(0, 10);
  return (
    outOfRange('effective_date', effective_date, addMonths(today, -60), addMonths(today, 12)) ??
    endsBeforeStart('expiration_date', effective_date, expiration_date) ??
    outOfRange('expiration_date', expiration_date, effective_date, addMonths(today, 60))
  );
}

function announce(prior_authorization_id: string, patient_id: string, status: Terms['status']) {
  const news = { prior_authorization_id, patient_id, status };
  return status === 'active' || status === 'denied' ? received(news) : required(news);
}

export function open(
  _: unknown,
  given: Subject & Terms & Numbered & { id: string },
  now: string,
): AuthorizationDecision {
  const { id, authorization_number, ...facts } = given;
  return (
    impossible(facts, now) ?? [
      opened(facts, about(facts.patient_id, { authorization_number })),
      announce(id, facts.patient_id, facts.status),
    ]
  );
}

const termsOf = ({ status, effective_date, expiration_date, authorized_units }: Terms): Terms => ({
  status,
  effective_date,
  expiration_date,
  authorized_units,
});

export function revise(state: Authorization, change: Partial<Terms> & Numbered, now: string): AuthorizationDecision {
  const { authorization_id, patient_id } = state;
  const terms = termsOf({ ...state, ...change });
  return (
    impossible(terms, now) ?? [
      termsSet(terms, about(patient_id, { authorization_number: change.authorization_number })),
      ...(terms.status === state.status ? [] : [announce(authorization_id, patient_id, terms.status)]),
    ]
  );
}

interface Determination {
  readonly reviewId: string;
  readonly determination: 'approved' | 'modified' | 'denied' | 'pending';
  readonly days?: number;
  readonly through?: string;
}

/** An appeal repeats its review, and adds only the days that the review had not. */
export function determine(
  state: Authorization,
  { reviewId, determination, through, ...given }: Determination,
): AuthorizationDecision {
  const before = state.reviews[reviewId] ?? 0;
  if (determination === 'pending' || determination === 'denied')
    return [reviewed({ reviewId, days: before, isUnderReview: determination === 'pending' })];
  const days = given.days ?? before + Math.max(0, daysBetween(state.expiration_date, through ?? state.expiration_date));
  const isFirstGrant = state.status !== 'active';
  const lastDay = isFirstGrant ? addDays(state.effective_date, -1) : state.expiration_date;
  const granted = through ?? addDays(lastDay, days - before);
  return [
    reviewed({ reviewId, days, isUnderReview: false }),
    termsSet({
      status: 'active',
      effective_date: state.effective_date,
      expiration_date: isFirstGrant || granted > state.expiration_date ? granted : state.expiration_date,
      authorized_units: (isFirstGrant ? 0 : state.authorized_units) + days - before,
    }),
    announce(state.authorization_id, state.patient_id, 'active'),
  ];
}

/** Zero units give back what the charge took. */
export const use = (state: Authorization, taking: { chargeId: string; units: number }): AuthorizationDecision =>
  (state.uses[taking.chargeId] ?? 0) === taking.units ? [] : [used(taking)];

/** Once for each of the warning days, and once only for several that were missed. */
export function warn(state: Authorization, today: string): AuthorizationDecision {
  const { authorization_id, patient_id, payer_id, service_type, expiration_date, warned } = state;
  const days_remaining = daysBetween(today, expiration_date);
  const lastWarned = warned?.expiration_date === expiration_date ? warned.days_remaining : Number.POSITIVE_INFINITY;
  const isDue = WARNING_DAYS.some((days) => days_remaining <= days && days < lastWarned);
  if (state.status !== 'active' || days_remaining < 0 || !isDue) return [];
  return [expiring({ authorization_id, patient_id, payer_id, service_type, expiration_date, days_remaining })];
}

interface Watch {
  readonly today: string;
  readonly residenceId: string;
  readonly leadDays: number;
}

export function askForReview(state: Authorization, { today, residenceId, leadDays }: Watch): AuthorizationDecision {
  const { authorization_id, patient_id, expiration_date } = state;
  const remaining_days = Math.max(
    0,
    Math.min(state.authorized_units - state.used_units, daysBetween(today, expiration_date) + 1),
  );
  if (remaining_days > leadDays || state.reviewAskedFor === extentOf(state)) return [];
  return [
    reviewRequired({
      authorization_id,
      chart_ref: patient_id,
      residence_ref: residenceId,
      remaining_days,
      expires_on: expiration_date,
    }),
  ];
}

/** The one that runs out first comes first. */
export async function authorizationsOf(
  work: Work<Db>,
  patient_id: string,
  payer_id: string | undefined,
): Promise<Authorization[]> {
  const rows = await work.query(`authorizations of ${patient_id} ${payer_id}`, (db) =>
    db.authorizations.findMany({
      where: { patient_id, payer_id },
      orderBy: [{ expiration_date: 'asc' }, { authorization_id: 'asc' }],
    }),
  );
  return Promise.all(rows.map((row) => work.load(authorization, row.authorization_id)));
}
