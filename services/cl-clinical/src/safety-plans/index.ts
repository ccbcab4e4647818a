import { Choice, clSafetyPlanActivated, Id, Instant, Label, Shape, Text } from '@hearth/contracts';
import { actorOf, addMinutes, type Feature, notice, plain, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { chartOf } from '../charts/chart.ts';
import { chartPermissions, chartRecords, entryFields, entryRecord, onChart, Prose } from '../charts/records.ts';
import { discloseOutside } from '../consents/disclosures.ts';
import { putInBasket, takeFromBasket } from '../in-basket/item.ts';
import { raise } from '../notifications/dispatch.ts';
import { command, stateView, timer } from '../toolkit.ts';
import {
  activate,
  attempt,
  followUp,
  followUpStatuses,
  followUpTypes,
  make,
  miss,
  planned,
  retire,
  safetyPlan,
  safetyPlanStatuses,
  scheduled,
  share,
} from './safety-plan.ts';

const { Optional } = Type;

const Step = Optional(Text(2000));
const steps = {
  warning_signs: Step,
  coping_strategies: Step,
  distractions: Step,
  people_to_ask: Step,
  professionals: Step,
  safe_environment: Step,
};

const plans = chartRecords(
  Shape({
    safety_plan_id: Id,
    ...entryFields,
    status: Label(safetyPlanStatuses),
    ...steps,
    activated_at: Optional(Instant),
    shared_at: Optional(Instant),
  }),
  {
    type: 'cl_safety_plan',
    label: 'Safety plan',
    path: '/safety-plans',
    idField: 'safety_plan_id',
    notFound: 'SAFETY_PLAN_NOT_FOUND',
    permissions: chartPermissions,
    category: 'notes',
    table: (db) => db.safety_plans,
    present: (row) => plain(row),
    filters: { status: Choice(safetyPlanStatuses) },
  },
);

const followUps = chartRecords(
  Shape({
    safety_follow_up_id: Id,
    ...entryFields,
    safety_plan_id: Optional(Id),
    followup_type: Label(followUpTypes),
    scheduled_at: Instant,
    status: Label(followUpStatuses),
    completed_at: Optional(Instant),
    note: Optional(Text(2000)),
  }),
  {
    type: 'cl_safety_follow_up',
    label: 'Safety follow-up',
    path: '/safety-follow-ups',
    idField: 'safety_follow_up_id',
    notFound: 'SAFETY_FOLLOW_UP_NOT_FOUND',
    permissions: chartPermissions,
    category: 'notes',
    table: (db) => db.safety_follow_ups,
    present: (row) => plain(row),
    filters: { status: Choice(followUpStatuses), safety_plan_id: Id },
  },
);

const checkFollowUp = timer<{ id: string }>('check_safety_follow_up', async ({ id }, work) => {
  const { state, events } = await work.execute(followUp, id, miss, undefined);
  if (events.length > 0) raise(work, 'follow_up_missed', { chart_id: state.chart_id, source_record_id: id });
});

async function book(
  work: Work,
  chart_id: string,
  followup_type: (typeof followUpTypes)[number],
  safety_plan_id?: string,
) {
  const [id, scheduled_at] = [work.newId(), addMinutes(work.now, Number.parseInt(followup_type, 10) * 60)];
  await putInBasket(work, 'safety_follow_up', { chart_id, source_id: id, due_at: scheduled_at });
  work.schedule(checkFollowUp, { id }, scheduled_at);
  return work.append(
    followUp,
    id,
    planned({ chart_id, safety_plan_id, followup_type, scheduled_at }),
    scheduled({ patient_id: chart_id, followup_type, scheduled_for: scheduled_at }),
  );
}

const ofPlan = { ...plans.changing, target: safetyPlan, body: Shape({}) };

export const safetyPlans: Feature = {
  aggregates: [safetyPlan, followUp],
  views: [
    stateView('safety_plans', safetyPlan, (state) => [state]),
    stateView('safety_follow_ups', followUp, (state) => [state]),
  ],
  entities: [plans.entity, followUps.entity],
  jobs: [checkFollowUp],
  notices: [
    notice(clSafetyPlanActivated, {
      title: 'A safety plan was put into action',
      link: '/cl/charts/{chart_id}',
      priority: 'high',
      to: { roles: ['clinical_supervisor'] },
    }),
  ],
  routes: [
    plans.list,
    followUps.list,
    command({
      ...plans.creating,
      summary: 'Write a safety plan with a patient',
      body: Shape({
        ...onChart,
        ...steps,
        warning_signs: Prose(2000),
        coping_strategies: Prose(2000),
        professionals: Prose(2000),
      }),
      async handle({ body }, work) {
        const { chart_id } = await chartOf(work, body.chart_id);
        return entryRecord(work, await work.start(safetyPlan, work.newId(), make, { ...body, chart_id }));
      },
    }),

    command({
      ...ofPlan,
      path: '/safety-plans/:id/activate',
      summary: 'Put a safety plan into action, with follow-ups after 24, 48 and 72 hours',
      async handle({ params: { id } }, work) {
        const outcome = await work.execute(safetyPlan, id, activate, undefined);
        if (outcome.events.length > 0)
          for (const type of followUpTypes) await book(work, outcome.state.chart_id, type, id);
        return entryRecord(work, outcome);
      },
    }),

    command({
      ...ofPlan,
      path: '/safety-plans/:id/share',
      summary: 'Record that a plan is given to a supporter. A protected one takes the consent that names them',
      body: Shape({ consent_id: Optional(Id) }),
      async handle({ params: { id }, body }, work) {
        const outcome = await work.execute(safetyPlan, id, share, actorOf(work));
        const { chart_id, is_protected } = outcome.state;
        if (is_protected)
          await discloseOutside(work, chart_id, body.consent_id, {
            purposes: ['treatment'],
            categories: ['notes'],
            channel: 'safety_plan',
          });
        return entryRecord(work, outcome);
      },
    }),

    command({
      ...ofPlan,
      path: '/safety-plans/:id/retire',
      summary: 'Retire a safety plan',
      handle: async ({ params }, work) =>
        entryRecord(work, await work.execute(safetyPlan, params.id, retire, undefined)),
    }),

    command({
      ...followUps.creating,
      summary: 'Book a safety check, such as after a discharge',
      body: Shape({ chart_id: Id, followup_type: Choice(followUpTypes) }),
      handle: async ({ body }, work) =>
        entryRecord(work, await book(work, (await chartOf(work, body.chart_id)).chart_id, body.followup_type)),
    }),

    command({
      ...followUps.changing,
      path: '/safety-follow-ups/:id/attempts',
      summary: 'Record a try at reaching the patient. One that fails raises an alert',
      target: followUp,
      body: Shape({ is_reached: Type.Boolean(), note: Optional(Text(2000)) }),
      async handle({ params: { id }, body }, work) {
        const outcome = await work.execute(followUp, id, attempt, body);
        if (body.is_reached) await takeFromBasket(work, 'safety_follow_up', id);
        else raise(work, 'follow_up_missed', { chart_id: outcome.state.chart_id, source_record_id: id });
        return entryRecord(work, outcome);
      },
    }),
  ],
};
