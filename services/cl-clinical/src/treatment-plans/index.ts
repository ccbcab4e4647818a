import {
  Choice,
  Id,
  Instant,
  IsoDate,
  Label,
  Line,
  Shape,
  Text,
  treatmentPlanReviewScheduled,
} from '@hearth/contracts';
import {
  actorOf,
  addDays,
  type Feature,
  fromJson,
  invalid,
  jurisdictionOf,
  knownSite,
  notice,
  plain,
  startOfDay,
  timeZoneOf,
  todayAt,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { chart, chartOf, planAdopted } from '../charts/chart.ts';
import { chartPermissions, chartRecords, entryFields, entryRecord, onChart, Prose } from '../charts/records.ts';
import { putInBasket, takeFromBasket } from '../in-basket/item.ts';
import { command, stateView, timer } from '../toolkit.ts';
import {
  type Plan,
  plan,
  planStatuses,
  remind,
  reminderDay,
  review,
  revise,
  sign,
  signatureTypes,
  superseded,
  write,
} from './plan.ts';

const { Optional } = Type;

/** Where the jurisdiction sets none. */
const DEFAULT_REVIEW_DAYS = 365;

const Goal = Shape({ goal: Line(500), intervention: Line(500), target_date: Optional(IsoDate) });
const Goals = Type.Array(Goal);
const Signatures = Type.Array(
  Shape({
    signature_type: Label(signatureTypes),
    signed_at: Instant,
    recorded_by: Optional(Id),
    signer_name: Optional(Line(200)),
  }),
);
const Reviews = Type.Array(Shape({ reviewed_at: Instant, reviewed_by: Optional(Id), summary: Optional(Text(5000)) }));

const content = { summary: Prose(5000), goals: Type.Array(Goal, { minItems: 1, maxItems: 20 }) };

const { entity, list, creating, changing } = chartRecords(
  Shape({
    treatment_plan_id: Id,
    ...entryFields,
    status: Label(planStatuses),
    site_id: Optional(Id),
    summary: Optional(Text(5000)),
    goals: Goals,
    signatures: Signatures,
    reviews: Reviews,
    activated_at: Optional(Instant),
    review_due_date: Optional(IsoDate),
  }),
  {
    type: 'cl_treatment_plan',
    label: 'Treatment plan',
    path: '/treatment-plans',
    idField: 'treatment_plan_id',
    notFound: 'TREATMENT_PLAN_NOT_FOUND',
    permissions: chartPermissions,
    category: 'notes',
    hasDrafts: true,
    table: (db) => db.treatment_plans,
    present: (row) => ({
      ...plain(row),
      goals: fromJson(Goals, row.goals),
      signatures: fromJson(Signatures, row.signatures),
      reviews: fromJson(Reviews, row.reviews),
    }),
    filters: { status: Choice(planStatuses) },
  },
);

const remindOfReview = timer<{ id: string }>('remind_of_plan_review', async ({ id }, work) => {
  const { site_id } = await work.load(plan, id);
  const { state, events } = await work.execute(plan, id, remind, await todayAt(work, site_id));
  if (events.length === 0 || !state.review_due_date) return;
  const due_at = startOfDay(await timeZoneOf(work, site_id), addDays(state.review_due_date, 1));
  await putInBasket(work, 'plan_review', {
    chart_id: state.chart_id,
    source_id: id,
    occasion: state.review_due_date,
    due_at,
  });
});

async function watch(work: Work, { treatment_plan_id: id, site_id, review_due_date }: Plan): Promise<void> {
  if (review_due_date)
    work.schedule(remindOfReview, { id }, startOfDay(await timeZoneOf(work, site_id), reminderDay(review_due_date)));
}

const scheduleAt = async (work: Work, { site_id }: Plan) => ({
  today: await todayAt(work, site_id),
  reviewDays: (await jurisdictionOf(work, site_id)).clinical.treatment_plan_review_days ?? DEFAULT_REVIEW_DAYS,
});

/** A chart has one plan in force. */
async function adopt(work: Work, state: Plan): Promise<void> {
  const { chart_id, activePlanId } = await chartOf(work, state.chart_id);
  if (activePlanId) {
    const { state: earlier } = await work.append(plan, activePlanId, superseded({}));
    await takeFromBasket(work, 'plan_review', activePlanId, earlier.review_due_date);
  }
  await work.append(chart, chart_id, planAdopted({ activePlanId: state.treatment_plan_id }));
  await watch(work, state);
}

const ofPlan = { ...changing, target: plan };

export const treatmentPlans: Feature = {
  aggregates: [plan],
  views: [stateView('treatment_plans', plan, (state) => [state])],
  entities: [entity],
  jobs: [remindOfReview],
  notices: [
    notice(treatmentPlanReviewScheduled, {
      title: 'A treatment plan is to be reviewed by {review_due_date}',
      link: '/cl/charts/{chart_id}',
      to: { roles: ['clinical_supervisor'] },
    }),
  ],
  routes: [
    list,
    command({
      ...creating,
      summary: 'Draft a treatment plan',
      body: Shape({ ...onChart, site_id: Optional(Id), ...content }),
      async handle({ body }, work) {
        const { chart_id } = await chartOf(work, body.chart_id);
        if (body.site_id) await work.load(knownSite, body.site_id);
        return entryRecord(work, await work.start(plan, work.newId(), write, { ...body, chart_id }));
      },
    }),

    command({
      ...ofPlan,
      method: 'PATCH',
      path: '/treatment-plans/:id',
      summary: 'Change a plan that nobody has signed',
      body: Shape({
        summary: Optional(content.summary),
        goals: Optional(content.goals),
        is_protected: onChart.is_protected,
      }),
      handle: async ({ params, body }, work) => entryRecord(work, await work.execute(plan, params.id, revise, body)),
    }),

    command({
      ...ofPlan,
      path: '/treatment-plans/:id/sign',
      summary: "Sign as the clinician, or record the member's signature. With both, it replaces the plan in force",
      permission: 'cl.notes.sign',
      body: Shape({
        signature_type: Choice(signatureTypes),
        signer_name: Optional(Line(200)),
        review_due_date: Optional({ ...IsoDate, description: 'With the second signature' }),
      }),
      async handle({ params: { id }, body }, work) {
        if (body.signature_type === 'hcdm' && !body.signer_name)
          throw invalid([{ field: 'signer_name', problem: 'is required' }]);
        const schedule = await scheduleAt(work, await work.load(plan, id));
        const outcome = await work.execute(plan, id, sign, { ...body, ...schedule, by: actorOf(work) });
        if (outcome.state.status === 'active') await adopt(work, outcome.state);
        return entryRecord(work, outcome);
      },
    }),

    command({
      ...ofPlan,
      path: '/treatment-plans/:id/reviews',
      summary: 'Record a review of the plan in force, and set the next',
      body: Shape({ summary: Prose(5000), review_due_date: Optional(IsoDate) }),
      async handle({ params: { id }, body }, work) {
        const before = await work.load(plan, id);
        const outcome = await work.execute(plan, id, review, { ...body, ...(await scheduleAt(work, before)) });
        await takeFromBasket(work, 'plan_review', id, before.review_due_date);
        await watch(work, outcome.state);
        return entryRecord(work, outcome);
      },
    }),
  ],
};
