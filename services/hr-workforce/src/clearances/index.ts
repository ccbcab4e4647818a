import {
  Choice,
  hrFingerprintClearanceExpirationWarning,
  hrFingerprintClearanceStatusChanged,
  Id,
  IsoDate,
  Label,
  Line,
  Shape,
  Version,
} from '@hearth/contracts';
import { type Feature, notice, plainRows, recordOf, todayAt } from '@hearth/platform';
import { Type } from 'typebox';
import { checklist, checklistId, tick } from '../checklists/checklist.ts';
import { daysToWatch } from '../credentials/expiry.ts';
import { onDays } from '../dates.ts';
import { current, employee, hasLeft, judgeOf, ofEmployee } from '../employees/employee.ts';
import { reviewShifts } from '../shifts/eligibility.ts';
import { collection, command, react, stateView, timer } from '../toolkit.ts';
import { clearance, clearanceId, clearanceStatuses, record, recordableStatuses, watch } from './clearance.ts';

const { Optional } = Type;

const watchExpiry = timer<{ employeeId: string }>('watch_clearance', async ({ employeeId }, work) => {
  if (!hasLeft(await work.load(employee, employeeId)))
    await work.execute(clearance, clearanceId(employeeId), watch, await todayAt(work, undefined));
});

export const followClearance = react(
  hrFingerprintClearanceStatusChanged,
  async ({ payload: { employee_id, clearance_id } }, work) => {
    await reviewShifts(work, employee_id);
    if ((await work.load(clearance, clearance_id)).status !== 'valid') return;
    await work.execute(checklist, checklistId(await work.load(employee, employee_id), 'onboarding'), tick, 'clearance');
  },
);

const card = { employee_id: Id, card_number: Optional(Line(100)), expiration_date: Optional(IsoDate) };

const clearanceEntity = collection(
  Shape({ clearance_id: Id, organization_id: Id, ...card, status: Label(clearanceStatuses), version: Version }),
  {
    type: 'hr_fingerprint_clearance',
    label: 'Fingerprint clearance',
    path: '/fingerprint-clearances',
    idField: 'clearance_id',
    notFound: 'CLEARANCE_NOT_FOUND',
    permissions: { view: 'hr.credentials.read', update: 'hr.credentials.update' },
    ...ofEmployee,
    table: (db) => db.fingerprint_clearances,
    present: plainRows,
    list: {
      summary: 'List fingerprint clearances, first to expire first',
      filters: { employee_id: Id, status: Choice(clearanceStatuses) },
      orderBy: [{ expiration_date: 'asc' }],
    },
  },
);

export const clearances: Feature = {
  aggregates: [clearance],
  views: [stateView('fingerprint_clearances', clearance, (state) => [state])],
  entities: [clearanceEntity],
  jobs: [watchExpiry],
  notices: [
    notice(hrFingerprintClearanceExpirationWarning, {
      title: 'A fingerprint clearance expires on {expiration_date}',
      link: '/hr/fingerprint-clearances',
      to: { permission: 'hr.credentials.update' },
    }),
    notice(hrFingerprintClearanceExpirationWarning, {
      topic: 'hr_own_clearance_expiring',
      title: 'Your fingerprint clearance expires on {expiration_date}',
      to: { users: ['employee_id'] },
    }),
  ],
  routes: [
    clearanceEntity.list,
    command({
      method: 'POST',
      path: '/fingerprint-clearances',
      summary: "Record how someone else's clearance stands: an application, a new card, or a decision on it",
      permission: 'hr.credentials.verify',
      body: Shape({ ...card, status: Choice(recordableStatuses) }),
      response: clearanceEntity.Record,
      async handle({ body }, work) {
        const { employee_id: employeeId } = await current(work, body.employee_id);
        judgeOf(work, employeeId);
        const [id, today] = [clearanceId(employeeId), await todayAt(work, undefined)];
        await work.start(clearance, id, record, { ...body, today });
        const outcome = await work.execute(clearance, id, watch, today);
        const { status, expiration_date } = outcome.state;
        if (status === 'valid' && expiration_date)
          await onDays(work, watchExpiry, { employeeId }, daysToWatch(expiration_date));
        return recordOf(work, outcome);
      },
    }),
  ],
};
