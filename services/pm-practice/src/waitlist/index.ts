import {
  ById,
  Choice,
  clZeroSuicideFollowupScheduled,
  Id,
  Instant,
  Label,
  pmWaitlistSlotOffered,
  Shape,
  Version,
} from '@hearth/contracts';
import { consumer, derivedId, type Feature, notice, plainRows, recordOf } from '@hearth/platform';
import { Type } from 'typebox';
import { currentIdOf } from '../patients/patient.ts';
import { provider } from '../providers/provider.ts';
import { unless } from '../records/guards.ts';
import { collection, command, react, stateView } from '../toolkit.ts';
import { close, entry, entryStatuses, joined, passed, waitReasons } from './entry.ts';
import { IN_TURN, offerTime } from './offers.ts';

const { Optional } = Type;

const entryEntity = collection(
  Shape({
    waitlist_entry_id: Id,
    organization_id: Id,
    patient_id: Optional(Id),
    lead_id: Optional(Id),
    provider_id: Optional(Id),
    reason: Label(waitReasons),
    is_urgent: Type.Boolean(),
    due_at: Optional(Instant),
    status: Label(entryStatuses),
    joined_at: Instant,
    offered_provider_id: Optional(Id),
    offered_at: Optional(
      Type.String({ format: 'date-time', description: 'When the appointment on offer would begin' }),
    ),
    appointment_id: Optional(Id),
    version: Version,
  }),
  {
    type: 'pm_waitlist_entry',
    label: 'Appointment waitlist entry',
    path: '/waitlist-entries',
    idField: 'waitlist_entry_id',
    notFound: 'WAITLIST_ENTRY_NOT_FOUND',
    permissions: { view: 'pm.waitlist.read', update: 'pm.waitlist.update' },
    subjectOf: (record) => record.patient_id ?? record.waitlist_entry_id,
    table: (db) => db.waitlist_entries,
    present: plainRows,
    list: {
      summary: 'List those who wait for an appointment: the urgent first, then by how long they have waited',
      filters: { status: Choice(entryStatuses), patient_id: Id, lead_id: Id },
      orderBy: IN_TURN,
    },
  },
);

const changing = {
  method: 'POST',
  permission: 'pm.waitlist.update',
  params: ById,
  target: entry,
  body: Shape({}),
  response: entryEntity.Record,
} as const;

/** The front desk sees a safety check at the head of the list until it has an appointment. */
const queueFollowUp = react(clZeroSuicideFollowupScheduled, async ({ payload }, work) => {
  const id = derivedId(payload.patient_id, 'safety follow-up', payload.scheduled_for);
  if (await work.find(entry, id)) return;
  const patient_id = await currentIdOf(work, payload.patient_id);
  await work.append(
    entry,
    id,
    joined({ patient_id, reason: 'safety_follow_up', is_urgent: true, due_at: payload.scheduled_for }),
  );
});

export const waitlist: Feature = {
  aggregates: [entry],
  views: [stateView('waitlist_entries', entry, (state) => [state])],
  entities: [entryEntity],
  consumers: [consumer('follow_ups', [queueFollowUp])],
  notices: [
    notice(pmWaitlistSlotOffered, {
      title: 'A time has come free for someone on the waitlist',
      link: '/pm/waitlist-entries/{waitlist_entry_id}',
      to: { roles: ['front_desk'] },
    }),
  ],
  routes: [
    entryEntity.list,
    command({
      method: 'POST',
      path: '/waitlist-entries',
      summary: 'Put a patient on the waitlist, for one provider or for any',
      permission: 'pm.waitlist.create',
      body: Shape({ patient_id: Id, provider_id: Optional(Id), is_urgent: Optional(Type.Boolean()) }),
      status: 201,
      writes: entryEntity,
      response: entryEntity.Record,
      async handle({ body: { provider_id, is_urgent = false, ...body } }, work) {
        const patient_id = await currentIdOf(work, body.patient_id);
        if (provider_id) await work.load(provider, provider_id);
        const event = joined({ patient_id, provider_id, is_urgent, reason: 'requested' });
        return recordOf(work, await work.append(entry, work.newId(), event));
      },
    }),

    command({
      ...changing,
      path: '/waitlist-entries/:id/pass',
      summary: 'Turn down the time on offer and go on waiting. The next in line is offered it',
      async handle({ params }, work) {
        const before = await work.load(entry, params.id);
        const outcome = await work.execute(
          entry,
          params.id,
          (state) => unless(state, 'offered') ?? [passed({})],
          undefined,
        );
        const { offered_provider_id: provider_id, offered_at: starts_at } = before;
        if (provider_id && starts_at) await offerTime(work, { provider_id, starts_at }, before);
        return recordOf(work, outcome);
      },
    }),

    command({
      ...changing,
      path: '/waitlist-entries/:id/close',
      summary: 'Take someone off the waitlist without an appointment',
      handle: async ({ params }, work) => recordOf(work, await work.execute(entry, params.id, close, undefined)),
    }),
  ],
};
