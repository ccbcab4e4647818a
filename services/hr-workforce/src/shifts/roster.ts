import {
  addMinutes,
  addMonths,
  aggregate,
  type Decision,
  derivedId,
  type EventOf,
  internal,
  refuse,
  type Work,
} from '@hearth/platform';

export interface Slot {
  readonly shift_id: string;
  readonly starts_at: string;
  readonly ends_at: string;
}

export interface Absence {
  readonly leave_request_id: string;
  readonly start_date: string;
  readonly end_date: string;
}

/** One employee's shifts, leave and credentials. Whatever changes one of them appends here, so no two can cross. */
export interface Roster {
  readonly slots: readonly Slot[];
  /** Asked for or granted. */
  readonly absences: readonly Absence[];
  readonly credentialIds: readonly string[];
}

export const BOOKABLE_DAYS_BACK = 7;
const MAX_SLOTS = 500;
const MAX_ABSENCES = 200;
const MAX_CREDENTIALS = 50;
const EMPTY: Roster = { slots: [], absences: [], credentialIds: [] };

export const slotTaken = internal('hr_roster_slot_taken').of<Slot>();
export const absenceNoted = internal('hr_roster_absence_noted').of<Absence>();
export const credentialHeld = internal('hr_roster_credential_held').of<{ id: string }>();
export const released = internal('hr_roster_entry_released').of<{ id: string }>();
export const reviewed = internal('hr_roster_reviewed').of<object>();

// What has ended too long ago to be booked over is let go.
export const roster = aggregate<Roster>('roster')
  .startsWith(slotTaken, ({ data, recordedAt }, state = EMPTY) => ({
    ...state,
    slots: [...state.slots.filter(({ ends_at }) => ends_at > addMinutes(recordedAt, -BOOKABLE_DAYS_BACK * 1440)), data],
  }))
  .startsWith(absenceNoted, ({ data, recordedAt }, state = EMPTY) => ({
    ...state,
    absences: [...state.absences.filter(({ end_date }) => end_date > addMonths(recordedAt.slice(0, 10), -13)), data],
  }))
  .startsWith(credentialHeld, ({ data }, state = EMPTY) => ({
    ...state,
    credentialIds: [...state.credentialIds, data.id],
  }))
  .startsWith(released, ({ data: { id } }, state = EMPTY) => ({
    slots: state.slots.filter(({ shift_id }) => shift_id !== id),
    absences: state.absences.filter(({ leave_request_id }) => leave_request_id !== id),
    credentialIds: state.credentialIds.filter((each) => each !== id),
  }))
  .startsWith(reviewed, (_, state = EMPTY) => state);

type RosterDecision = Decision<EventOf<typeof roster>>;

export const rosterId = (employeeId: string) => derivedId(employeeId, 'roster');

export const rosterOf = async ({ find }: Work, employeeId: string) =>
  (await find(roster, rosterId(employeeId))) ?? EMPTY;

export function takeSlot({ slots }: Roster = EMPTY, slot: Slot): RosterDecision {
  const other = slots.find(({ starts_at, ends_at }) => starts_at < slot.ends_at && slot.starts_at < ends_at);
  if (other) return refuse('SHIFT_OVERLAPS', { shift_id: other.shift_id });
  return slots.length < MAX_SLOTS ? [slotTaken(slot)] : refuse('LIMIT_REACHED', { max_shifts: MAX_SLOTS });
}

export function noteAbsence({ absences }: Roster = EMPTY, absence: Absence): RosterDecision {
  const other = absences.find(
    ({ start_date, end_date }) => start_date <= absence.end_date && absence.start_date <= end_date,
  );
  if (other) return refuse('LEAVE_OVERLAPS', { leave_request_id: other.leave_request_id });
  return absences.length < MAX_ABSENCES
    ? [absenceNoted(absence)]
    : refuse('LIMIT_REACHED', { max_requests: MAX_ABSENCES });
}

export const hold = ({ credentialIds }: Roster = EMPTY, id: string): RosterDecision =>
  credentialIds.length < MAX_CREDENTIALS
    ? [credentialHeld({ id })]
    : refuse('LIMIT_REACHED', { max_credentials: MAX_CREDENTIALS });

export const release = (_: Roster | undefined, id: string): RosterDecision => [released({ id })];
