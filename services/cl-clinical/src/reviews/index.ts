import {
  ById,
  Choice,
  clReviewOverdue,
  Id,
  Instant,
  IsoDate,
  Label,
  Line,
  pmBhrfContinuedStayReviewRequired,
  Shape,
  Version,
} from '@hearth/contracts';
import {
  actorOf,
  addDays,
  consumer,
  dayIn,
  derivedId,
  type Feature,
  knownMember,
  notice,
  outOfRange,
  plainRows,
  recordOf,
  startOfDay,
  timeZoneOf,
  todayAt,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { chartOf } from '../charts/chart.ts';
import { putInBasket, takeFromBasket } from '../in-basket/item.ts';
import { raise } from '../notifications/dispatch.ts';
import { collection, command, react, stateView, timer } from '../toolkit.ts';
import {
  determinations,
  determine,
  escalate,
  levels,
  type Opening,
  opened,
  review,
  reviewTypes,
  TIER_DAYS,
  tiers,
} from './review.ts';

const { Optional } = Type;

const statuses = ['open', ...determinations] as const;

const ruling = {
  approved_days: Optional(Type.Integer({ minimum: 1, maximum: 365 })),
  approved_through_date: Optional(IsoDate),
  denial_reason_code: Optional(Type.String({ pattern: '^[A-Za-z0-9][A-Za-z0-9_.:-]*$', maxLength: 64 })),
  payer_reference: Optional(Line(100)),
};
const request = { chart_id: Id, authorization_id: Id, reviewer_id: Optional(Id), review_due_date: IsoDate };

const reviewEntity = collection(
  Shape({
    concurrent_review_id: Id,
    organization_id: Id,
    ...request,
    review_type: Label(reviewTypes),
    level_of_care: Label(levels),
    status: Label(statuses),
    escalation_tier: Optional(Label(tiers)),
    ...ruling,
    determined_at: Optional(Instant),
    version: Version,
  }),
  {
    type: 'cl_concurrent_review',
    label: 'Concurrent review',
    path: '/concurrent-reviews',
    idField: 'concurrent_review_id',
    notFound: 'CONCURRENT_REVIEW_NOT_FOUND',
    permissions: { view: 'cl.reviews.view', update: 'cl.reviews.update' },
    subjectOf: ({ chart_id }) => chart_id,
    table: (db) => db.concurrent_reviews,
    present: plainRows,
    list: {
      summary: "List payers' reviews, latest due first",
      filters: { chart_id: Id, status: Choice(statuses), authorization_id: Id },
      orderBy: [{ review_due_date: 'desc' }],
    },
  },
);

const checkReview = timer<{ id: string }>('check_review', async ({ id }, work) => {
  const { state, events } = await work.execute(review, id, escalate, await todayAt(work, undefined));
  if (events.length > 0 && state.escalation_tier === 'director')
    raise(work, 'review_overdue', { chart_id: state.chart_id, source_record_id: id });
});

async function open(work: Work, id: string, opening: Opening) {
  const timeZone = await timeZoneOf(work, undefined);
  const after = (days: number) => startOfDay(timeZone, addDays(opening.review_due_date, days));
  for (const days of Object.values(TIER_DAYS)) work.schedule(checkReview, { id }, after(days));
  await putInBasket(work, 'concurrent_review', {
    chart_id: opening.chart_id,
    source_id: id,
    assigned_user_id: opening.reviewer_id,
    due_at: after(1),
  });
  return work.append(review, id, opened(opening));
}

/** Due by the time that the days or the dates run out, whichever is first. */
const openContinuedStay = react(pmBhrfContinuedStayReviewRequired, async ({ payload, metadata }, work) => {
  const { chart_ref, authorization_id, remaining_days, expires_on } = payload;
  const id = derivedId(authorization_id, 'continued stay', expires_on ?? metadata.timestamp);
  if (await work.find(review, id)) return;
  const lastDay = addDays(dayIn(await timeZoneOf(work, undefined), metadata.timestamp), Math.max(0, remaining_days));
  const { chart_id, clinician_id } = await chartOf(work, chart_ref);
  await open(work, id, {
    chart_id,
    authorization_id,
    reviewer_id: clinician_id,
    review_type: 'continued_stay',
    level_of_care: 'residential',
    review_due_date: expires_on && expires_on < lastDay ? expires_on : lastDay,
  });
});

const writing = {
  method: 'POST',
  permission: 'cl.reviews.update',
  writes: reviewEntity,
  response: reviewEntity.Record,
} as const;

const overdueNotice = (tier: (typeof tiers)[number], roles: string[]) =>
  notice(clReviewOverdue, {
    topic: `cl_review_overdue_${tier}`,
    when: { all: [{ field: 'escalation_tier', operator: 'equals', value: tier }] },
    title: "A payer's review was due on {review_due_date}",
    link: '/cl/concurrent-reviews/{review_id}',
    to: { users: ['reviewer_id'], roles },
  });

export const reviews: Feature = {
  aggregates: [review],
  views: [stateView('concurrent_reviews', review, (state) => [state])],
  entities: [reviewEntity],
  jobs: [checkReview],
  consumers: [consumer('continued_stay', [openContinuedStay])],
  notices: [
    overdueNotice('soft', []),
    overdueNotice('supervisor', ['clinical_supervisor']),
    overdueNotice('director', ['medical_director']),
  ],
  routes: [
    reviewEntity.list,
    command({
      ...writing,
      path: '/concurrent-reviews',
      summary: 'Open a review of an authorization with its payer',
      body: Shape({ ...request, review_type: Choice(reviewTypes), level_of_care: Choice(levels) }),
      status: 201,
      async handle({ body }, work) {
        const [{ chart_id }, today] = [await chartOf(work, body.chart_id), await todayAt(work, undefined)];
        if (body.reviewer_id) await work.load(knownMember, body.reviewer_id);
        const refusal = outOfRange('review_due_date', body.review_due_date, addDays(today, -90), addDays(today, 365));
        if (refusal) throw refusal;
        return recordOf(work, await open(work, work.newId(), { ...body, chart_id }));
      },
    }),

    command({
      ...writing,
      path: '/concurrent-reviews/:id/determination',
      summary: "Record the payer's ruling, or the outcome of an appeal",
      params: ById,
      target: review,
      body: Shape({ determination: Choice(determinations), ...ruling }),
      async handle({ params: { id }, body }, work) {
        const outcome = await work.execute(review, id, determine, {
          ...body,
          by: actorOf(work),
          today: await todayAt(work, undefined),
        });
        if (body.determination !== 'pending') await takeFromBasket(work, 'concurrent_review', id);
        return recordOf(work, outcome);
      },
    }),
  ],
};
