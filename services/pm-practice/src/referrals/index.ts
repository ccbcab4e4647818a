import { ById, Choice, Id, Instant, Label, Line, Shape, Text, transitionCompleted, Version } from '@hearth/contracts';
import { about, consumer, type Feature, plainRows, recordOf } from '@hearth/platform';
import { Type } from 'typebox';
import { currentIdOf, ofPatient } from '../patients/patient.ts';
import { serviceTypes } from '../records/levels.ts';
import { collection, command, react, stateView } from '../toolkit.ts';
import { accept, complete, decline, directions, received, referral, referralStatuses, urgencies } from './referral.ts';

const { Optional } = Type;

const referralEntity = collection(
  Shape({
    referral_id: Id,
    organization_id: Id,
    patient_id: Id,
    direction: Label(directions),
    urgency: Label(urgencies),
    status: Label(referralStatuses),
    facility: Optional(Line(200)),
    reason: Optional(Text(2000)),
    from_level_of_care: Optional(Label(serviceTypes)),
    to_level_of_care: Optional(Label(serviceTypes)),
    received_at: Instant,
    version: Version,
  }),
  {
    type: 'pm_referral',
    label: 'Patient referral',
    path: '/referrals',
    idField: 'referral_id',
    notFound: 'PATIENT_REFERRAL_NOT_FOUND',
    permissions: { view: 'pm.referrals.read', update: 'pm.referrals.update' },
    hideable: ['facility', 'reason', 'from_level_of_care', 'to_level_of_care'],
    auditsReads: true,
    ...ofPatient,
    table: (db) => db.referrals,
    present: plainRows,
    list: {
      summary: 'List referrals to and from the practice, latest first',
      filters: { patient_id: Id, status: Choice(referralStatuses), direction: Choice(directions) },
      orderBy: [{ received_at: 'desc' }],
    },
  },
);

const answering = (verb: string, summary: string, decide: typeof accept) =>
  command({
    method: 'POST',
    path: `/referrals/:id/${verb}`,
    summary,
    permission: 'pm.referrals.update',
    params: ById,
    target: referral,
    body: Shape({}),
    response: referralEntity.Record,
    handle: async ({ params }, work) => recordOf(work, await work.execute(referral, params.id, decide, undefined)),
  });

/** The chart may have referrals of its own, which the practice never hears of. */
const completeWithTransition = react(transitionCompleted, async ({ payload: { referral_id } }, work) => {
  if (await work.find(referral, referral_id)) await work.execute(referral, referral_id, complete, undefined);
});

export const referrals: Feature = {
  aggregates: [referral],
  views: [stateView('referrals', referral, (state) => [state])],
  entities: [referralEntity],
  consumers: [consumer('referrals', [completeWithTransition])],
  routes: [
    referralEntity.list,
    command({
      method: 'POST',
      path: '/referrals',
      summary: 'Record a referral from or to another facility',
      permission: 'pm.referrals.create',
      body: Shape({
        patient_id: Id,
        direction: Choice(directions),
        urgency: Optional(Choice(urgencies)),
        facility: Line(200),
        reason: Text(2000),
        from_level_of_care: Optional(Choice(serviceTypes)),
        to_level_of_care: Optional(Choice(serviceTypes)),
      }),
      status: 201,
      writes: referralEntity,
      response: referralEntity.Record,
      async handle({ body: { patient_id: given, direction, urgency = 'routine', ...details } }, work) {
        const patient_id = await currentIdOf(work, given);
        const event = received({ patient_id, direction, urgency }, about(patient_id, details));
        return recordOf(work, await work.append(referral, work.newId(), event));
      },
    }),
    answering('accept', 'Accept a referral. The chart opens a transition, whose checklist completes it', accept),
    answering('decline', 'Decline a referral', decline),
  ],
};
