import type { Work } from '@hearth/platform';
import { giveBack, holder, take } from '../provisioning/holder.ts';
import { assess, freeSeat, license, takeSeat } from './license.ts';

export const reassess = ({ execute }: Work, id: string) => execute(license, id, assess, undefined);

export async function assignSeat(work: Work, license_id: string, employeeId: string) {
  const { events } = await work.execute(license, license_id, takeSeat, employeeId);
  if (events.length > 0) await work.execute(holder, employeeId, take, { license_id });
  return reassess(work, license_id);
}

export async function releaseSeat(work: Work, license_id: string, employeeId: string) {
  const { events } = await work.execute(license, license_id, freeSeat, employeeId);
  if (events.length > 0) await giveBack(work, employeeId, { license_id });
  return reassess(work, license_id);
}
