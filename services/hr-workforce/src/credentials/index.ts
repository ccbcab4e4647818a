import {
  ById,
  Choice,
  hrCredentialExpired,
  hrCredentialExpiring,
  hrCredentialVerified,
  Id,
  Instant,
  IsoDate,
  Label,
  Line,
  type Received,
  Shape,
  trainingCompleted,
  Version,
} from '@hearth/contracts';
import { about, actorOf, type Feature, notice, plainRows, recordOf, todayAt, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { checkNear, onDays } from '../dates.ts';
import { current, employee, hasLeft, ofEmployee } from '../employees/employee.ts';
import { reviewShifts } from '../shifts/eligibility.ts';
import { hold, release, roster, rosterId, rosterOf } from '../shifts/roster.ts';
import { collection, command, stateView, timer } from '../toolkit.ts';
import { credential, credentialStatuses, credit, recorded, renew, retire, verify, watch } from './credential.ts';
import { daysToWatch } from './expiry.ts';
import { credentialType } from './types.ts';

const { Optional } = Type;

const watchExpiry = timer<{ id: string }>('watch_credential', async ({ id }, work) => {
  const { employee_id } = await work.load(credential, id);
  if (!hasLeft(await work.load(employee, employee_id)))
    await work.execute(credential, id, watch, await todayAt(work, undefined));
});

async function watched(work: Work, id: string) {
  const outcome = await work.execute(credential, id, watch, await todayAt(work, undefined));
  await onDays(work, watchExpiry, { id }, daysToWatch(outcome.state.expiration_date));
  return recordOf(work, outcome);
}

/** To each credential of the employee whose kind asks for continuing education. */
export async function creditTraining(work: Work, course: Received<typeof trainingCompleted>['payload']): Promise<void> {
  const earned = { enrollment_id: course.enrollment_id, hours: course.ceu_credits, on: course.completion_date };
  for (const id of (await rosterOf(work, course.employee_profile_id)).credentialIds) {
    const { ce_hours_required } = await work.load(credentialType, (await work.load(credential, id)).credential_type_id);
    if (ce_hours_required > 0) await work.execute(credential, id, credit, earned);
  }
}

const given = {
  employee_id: Id,
  credential_type_id: Id,
  credential_number: Optional(Line(100)),
  expiration_date: IsoDate,
};

const credentialEntity = collection(
  Shape({
    credential_id: Id,
    organization_id: Id,
    ...given,
    status: Label(credentialStatuses),
    renewal_expiration_date: Optional(IsoDate),
    verified_by: Optional(Id),
    verified_at: Optional(Instant),
    ce_hours_completed: Type.Number(),
    version: Version,
  }),
  {
    type: 'hr_credential',
    label: 'Credential',
    path: '/credentials',
    idField: 'credential_id',
    notFound: 'CREDENTIAL_NOT_FOUND',
    permissions: { view: 'hr.credentials.read', update: 'hr.credentials.update' },
    ...ofEmployee,
    table: (db) => db.credentials,
    present: plainRows,
    list: {
      summary: 'List licences and certificates, first to expire first',
      filters: { employee_id: Id, credential_type_id: Id, status: Choice(credentialStatuses) },
      orderBy: [{ expiration_date: 'asc' }],
    },
  },
);

const acting = {
  method: 'POST',
  permission: 'hr.credentials.update',
  params: ById,
  target: credential,
  response: credentialEntity.Record,
} as const;

const routes = [
  credentialEntity.list,
  credentialEntity.own('List your own licences and certificates', 'employee_id'),

  command({
    method: 'POST',
    path: '/credentials',
    summary: "Record an employee's licence or certificate, for someone to verify",
    permission: 'hr.credentials.create',
    body: Shape(given),
    status: 201,
    writes: credentialEntity,
    response: credentialEntity.Record,
    async handle({ body: { credential_number, ...facts } }, work) {
      await Promise.all([current(work, facts.employee_id), work.load(credentialType, facts.credential_type_id)]);
      await checkNear(work, 'expiration_date', facts.expiration_date, 1, 10);
      const id = work.newId();
      await work.start(roster, rosterId(facts.employee_id), hold, id);
      await work.append(credential, id, recorded(facts, about(facts.employee_id, { credential_number })));
      return watched(work, id);
    },
  }),

  command({
    ...acting,
    path: '/credentials/:id/renew',
    summary: 'Record a later expiration date. It counts once it is verified',
    body: Shape({ expiration_date: IsoDate }),
    handle: async ({ params, body }, work) =>
      recordOf(
        work,
        await work.execute(credential, params.id, renew, {
          until: body.expiration_date,
          today: await todayAt(work, undefined),
        }),
      ),
  }),

  command({
    ...acting,
    path: '/credentials/:id/verify',
    summary: "Confirm someone else's credential, or its renewal, with its issuer",
    permission: 'hr.credentials.verify',
    async handle({ params: { id } }, work) {
      await work.execute(credential, id, verify, { by: actorOf(work), today: await todayAt(work, undefined) });
      return watched(work, id);
    },
  }),

  command({
    ...acting,
    path: '/credentials/:id/retire',
    summary: 'Stop tracking a credential that is no longer held or needed',
    async handle({ params: { id } }, work) {
      const outcome = await work.execute(credential, id, retire, undefined);
      await work.start(roster, rosterId(outcome.state.employee_id), release, id);
      await reviewShifts(work, outcome.state.employee_id);
      return recordOf(work, outcome);
    },
  }),
];

const toHr = { link: '/hr/credentials', to: { permission: 'hr.credentials.update' } } as const;
const toHolder = { link: '/hr/my-work', to: { users: ['employee_id'] } } as const;

export const credentials: Feature = {
  aggregates: [credential],
  views: [stateView('credentials', credential, (state) => [state])],
  entities: [credentialEntity],
  routes,
  jobs: [watchExpiry],
  notices: [
    notice(hrCredentialExpiring, { title: "An employee's credential expires on {expiration_date}", ...toHr }),
    notice(hrCredentialExpiring, {
      topic: 'hr_own_credential_expiring',
      title: 'A credential of yours expires on {expiration_date}',
      ...toHolder,
    }),
    notice(hrCredentialExpired, { title: "An employee's credential has expired", priority: 'high', ...toHr }),
    notice(hrCredentialExpired, {
      topic: 'hr_own_credential_expired',
      title: 'A credential of yours has expired',
      priority: 'high',
      ...toHolder,
    }),
    notice(hrCredentialVerified, { title: 'A credential of yours was verified', ...toHolder }),
  ],
};
