import { addDays, todayAt, type Work } from '@hearth/platform';
import { startOffboarding } from '../checklists/starting.ts';
import { onDays } from '../dates.ts';
import { oweFinalPay } from '../final-pay/index.ts';
import { reviewShifts } from '../shifts/eligibility.ts';
import { timer } from '../toolkit.ts';
import { employee, giveNotice, type Leaving, leaveAfterLastDay } from './employee.ts';

export const endAfterLastDay = timer<{ employeeId: string }>('end_employment', async ({ employeeId }, work) => {
  const { state } = await work.execute(employee, employeeId, leaveAfterLastDay, await todayAt(work, undefined));
  await oweFinalPay(work, state);
});

/** Offboarding starts with the notice, so that IT can be ready for the last day. */
export async function endEmployment(
  work: Work,
  employeeId: string,
  leaving: Omit<Leaving, 'site_id'>,
  reason?: string,
) {
  const outcome = await work.execute(employee, employeeId, giveNotice, {
    ...leaving,
    today: await todayAt(work, undefined),
  });
  await startOffboarding(work, outcome.state, leaving, reason);
  await oweFinalPay(work, outcome.state);
  await reviewShifts(work, employeeId);
  await onDays(work, endAfterLastDay, { employeeId }, [addDays(leaving.termination_date, 1)]);
  return outcome;
}
