import {
  Choice,
  clReferralStatusUpdated,
  Id,
  Instant,
  Label,
  Line,
  medicationReconCompleted,
  referralAccepted,
  Shape,
  tellsOfSubstanceUse,
} from '@hearth/contracts';
import { consumer, derivedId, type Feature, known, notice, type Personal, plain, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { chartOf, idsOf } from '../charts/chart.ts';
import { type Sealed, sealed } from '../charts/entry.ts';
import { chartPermissions, chartRecords, entryFields, entryRecord, onChart } from '../charts/records.ts';
import { putInBasket, takeFromBasket } from '../in-basket/item.ts';
import { command, react, stateView } from '../toolkit.ts';
import {
  checklistOf,
  complete,
  type Opening,
  opened,
  referralStatuses,
  steps,
  tick,
  track,
  transition,
  transitionStatuses,
  transitionTypes,
} from './transition.ts';

const { Optional } = Type;

const { entity, list, creating, changing } = chartRecords(
  Shape({
    transition_id: Id,
    ...entryFields,
    transition_type: Label(transitionTypes),
    status: Label(transitionStatuses),
    referral_id: Optional(Id),
    referral_direction: Optional(Label(['inbound', 'outbound'])),
    referral_status: Optional(Label(referralStatuses)),
    urgency: Optional(Label(['routine', 'urgent', 'emergent'])),
    destination: Optional(Line(200)),
    steps_left: Type.Array(Label(steps)),
    steps_done: Type.Array(Label(steps)),
    completed_at: Optional(Instant),
  }),
  {
    type: 'cl_transition',
    label: 'Transition',
    path: '/transitions',
    idField: 'transition_id',
    notFound: 'TRANSITION_NOT_FOUND',
    permissions: chartPermissions,
    category: 'notes',
    table: (db) => db.transitions,
    present: (row) => plain(row),
    filters: { status: Choice(transitionStatuses), referral_id: Id },
  },
);

async function open(work: Work, id: string, opening: Opening, personal?: Personal<Sealed<{ destination?: string }>>) {
  const item = { chart_id: opening.chart_id, source_id: id };
  await putInBasket(work, 'transition', item);
  await putInBasket(work, 'medication_reconciliation', item);
  return work.append(transition, id, opened({ ...opening, steps_left: checklistOf(opening) }, personal));
}

const reactions = [
  react(referralAccepted, async ({ payload: { referral_id, patient_id, referral_direction, urgency } }, work) => {
    const id = derivedId(referral_id, 'transition');
    if (await work.find(transition, id)) return;
    await open(work, id, {
      chart_id: (await chartOf(work, patient_id)).chart_id,
      transition_type: 'referral',
      referral_id,
      referral_direction: known(referral_direction),
      referral_status: 'accepted',
      urgency: known(urgency),
    });
  }),

  // This step is done only by doing it.
  react(medicationReconCompleted, async ({ payload, metadata }, work) => {
    const where = {
      chart_id: { in: idsOf(await chartOf(work, payload.chart_id)) },
      status: 'open',
      recorded_at: { lte: metadata.timestamp },
    };
    const rows = await work.query(`transitions before ${payload.reconciliation_id}`, (db) =>
      db.transitions.findMany({ where }),
    );
    for (const { transition_id } of rows) await work.execute(transition, transition_id, tick, 'medications_reconciled');
  }),
];

const ofTransition = { ...changing, target: transition };

export const transitions: Feature = {
  aggregates: [transition],
  views: [stateView('transitions', transition, (state) => [state])],
  entities: [entity],
  consumers: [consumer('transitions', reactions)],
  notices: [
    notice(clReferralStatusUpdated, {
      when: {
        any: ['declined', 'patient_did_not_connect'].map((value) => ({ field: 'status', operator: 'equals', value })),
      },
      title: 'A referral did not lead to care',
      link: '/cl/transitions',
      to: { roles: ['clinical_supervisor'] },
    }),
  ],
  routes: [
    list,
    command({
      ...creating,
      summary: 'Open the checklist for a discharge, a transfer or a referral out',
      body: Shape({ ...onChart, transition_type: Choice(transitionTypes), destination: Optional(Line(200)) }),
      async handle({ body: { transition_type, destination, ...body } }, work) {
        const { chart_id } = await chartOf(work, body.chart_id);
        const personal = sealed({ chart_id }, { destination }, body.is_protected || tellsOfSubstanceUse(destination));
        return entryRecord(work, await open(work, work.newId(), { chart_id, transition_type }, personal));
      },
    }),

    command({
      ...ofTransition,
      path: '/transitions/:id/steps',
      summary: 'Tick a step of the checklist. A reconciliation ticks its own',
      body: Shape({ step: Choice(steps.slice(1)) }),
      handle: async ({ params, body }, work) =>
        entryRecord(work, await work.execute(transition, params.id, tick, body.step)),
    }),

    command({
      ...ofTransition,
      path: '/transitions/:id/complete',
      summary: "Complete a transition whose checklist is done, and with it the practice's referral",
      body: Shape({}),
      async handle({ params: { id } }, work) {
        await takeFromBasket(work, 'transition', id);
        return entryRecord(work, await work.execute(transition, id, complete, undefined));
      },
    }),

    command({
      ...ofTransition,
      path: '/transitions/:id/referral-status',
      summary: 'Record how the referral has moved on',
      body: Shape({ status: Choice(referralStatuses) }),
      handle: async ({ params, body }, work) =>
        entryRecord(work, await work.execute(transition, params.id, track, body.status)),
    }),
  ],
};
