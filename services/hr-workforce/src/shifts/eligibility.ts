import { todayAt, type Work } from '@hearth/platform';
import { type Clearance, clearance, clearanceId } from '../clearances/clearance.ts';
import { type Credential, credential } from '../credentials/credential.ts';
import { type Employee, employee } from '../employees/employee.ts';
import { leaveRequest } from '../leave/request.ts';
import { type Position, position } from '../positions/position.ts';
import { timer } from '../toolkit.ts';
import { type Absence, reviewed, roster, rosterId, rosterOf } from './roster.ts';
import { noteConflicts, shift } from './shift.ts';

export const conflictKinds = [
  'not_employed',
  'not_at_site',
  'credential_expired',
  'credential_missing',
  'not_cleared',
  'on_leave',
] as const;

export interface Standing {
  readonly person: Employee;
  readonly post: Position;
  readonly credentials: readonly Credential[];
  readonly card: Clearance | undefined;
  readonly leave: readonly Absence[];
  readonly today: string;
}

/** Credentials are judged as they stand today, so a shift can be booked past an expiry that a renewal may yet prevent. */
export function conflictsOf(
  { person, post, credentials, card, leave, today }: Standing,
  day: string,
  siteId?: string,
): string[] {
  const isHeld = (typeId: string) =>
    credentials.some(
      (each) => each.credential_type_id === typeId && each.status === 'verified' && each.expiration_date >= today,
    );
  const lapsed = credentials
    .filter((each) => each.expiration_date < today && !isHeld(each.credential_type_id))
    .map((each) => each.credential_type_id);
  const isCleared = card?.status === 'valid' && (card.expiration_date ?? '') >= today;
  const isBarred = card !== undefined && ['suspended', 'denied', 'revoked'].includes(card.status);
  const holds = {
    not_employed:
      person.employment_status !== 'active' ||
      day < person.hire_date ||
      day > (person.leaving?.termination_date ?? day),
    not_at_site: siteId !== undefined && !person.site_assignments.some(({ site_id }) => site_id === siteId),
    credential_expired: lapsed.length > 0,
    credential_missing: post.credential_type_ids.some((id) => !isHeld(id) && !lapsed.includes(id)),
    not_cleared: isBarred || (post.needs_fingerprint_clearance && !isCleared),
    on_leave: leave.some(({ start_date, end_date }) => start_date <= day && day <= end_date),
  };
  return conflictKinds.filter((kind) => holds[kind]);
}

export async function standingOf(work: Work, employeeId: string): Promise<Standing> {
  const [person, { credentialIds, absences }] = await Promise.all([
    work.load(employee, employeeId),
    rosterOf(work, employeeId),
  ]);
  const [post, credentials, card, asked, today] = await Promise.all([
    work.load(position, person.position_id),
    Promise.all(credentialIds.map((id) => work.load(credential, id))),
    work.find(clearance, clearanceId(employeeId)),
    Promise.all(absences.map((each) => work.load(leaveRequest, each.leave_request_id))),
    todayAt(work, undefined),
  ]);
  return { person, post, credentials, card, leave: asked.filter(({ status }) => status === 'approved'), today };
}

/** Flags each shift to come that its employee may not work, and frees each that they may again. */
export async function reviewShifts(work: Work, employeeId: string): Promise<void> {
  // A booking that is being decided on older facts now meets this event, and is decided again.
  const { state } = await work.append(roster, rosterId(employeeId), reviewed({}));
  const standing = await standingOf(work, employeeId);
  const toCome = state.slots.filter(({ ends_at }) => ends_at > work.now);
  for (const { shift_id, shift_date, site_id } of await Promise.all(
    toCome.map((slot) => work.load(shift, slot.shift_id)),
  ))
    await work.execute(shift, shift_id, noteConflicts, conflictsOf(standing, shift_date, site_id));
}

export const reviewEmployee = timer<{ employeeId: string }>('review_shifts', ({ employeeId }, work) =>
  reviewShifts(work, employeeId),
);

export const reviewHolders = timer<{ positionId: string }>(
  'review_holders',
  async ({ positionId }, { query, schedule }) => {
    const where = { position_id: positionId, employment_status: 'active' };
    for (const { employee_id } of await query(`holders of ${positionId}`, (db) => db.employees.findMany({ where })))
      schedule(reviewEmployee, { employeeId: employee_id });
  },
);
