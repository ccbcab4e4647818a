import { hrShiftFlagged } from '@hearth/contracts';
import {
  addMinutes,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  published,
  type Row,
  refuse,
  wrongStatus,
} from '@hearth/platform';
import type { shiftsModel } from '../../prisma/generated/models.ts';

export const shiftStatuses = ['scheduled', 'blocked', 'cancelled'] as const;
export const exceptionTypes = [
  'late_arrival',
  'early_departure',
  'late_departure',
  'no_show',
  'missed_clock_out',
] as const;
export type ExceptionType = (typeof exceptionTypes)[number];

export interface Shift extends Row<shiftsModel> {
  /** Why its employee may not work it, if it is blocked. */
  readonly conflicts: string[];
}

export const booked =
  internal('hr_shift_booked').of<Pick<Shift, 'employee_id' | 'site_id' | 'shift_date' | 'starts_at' | 'ends_at'>>();
export const conflictsFound = internal('hr_shift_conflicts_found').of<{ conflicts: string[] }>();
export const flagged = published(hrShiftFlagged);
export const cancelled = internal('hr_shift_cancelled').of<object>();
export const clockedIn = internal('hr_shift_clocked_in').of<object>();
export const clockedOut = internal('hr_shift_clocked_out').of<object>();

export const shift = aggregate<Shift>('shift', { notFound: 'SHIFT_NOT_FOUND', siteOf: ({ site_id }) => site_id })
  .startsWith(booked, ({ streamId, data }) => ({ shift_id: streamId, ...data, status: 'scheduled', conflicts: [] }))
  .on(conflictsFound, (state, { data }) => ({
    ...state,
    ...data,
    status: data.conflicts.length > 0 ? 'blocked' : 'scheduled',
  }))
  .on(flagged)
  .on(cancelled, (state) => ({ ...state, status: 'cancelled' }))
  .on(clockedIn, (state, { recordedAt }) => ({ ...state, clocked_in_at: recordedAt }))
  .on(clockedOut, (state, { recordedAt }) => ({ ...state, clocked_out_at: recordedAt }));

type ShiftDecision = Decision<EventOf<typeof shift>>;

export function noteConflicts(state: Shift, conflicts: string[]): ShiftDecision {
  const { shift_id, employee_id, shift_date, status } = state;
  if (status === 'cancelled' || state.clocked_out_at || conflicts.join() === state.conflicts.join()) return [];
  return [
    conflictsFound({ conflicts }),
    ...(status === 'scheduled' ? [flagged({ shift_id, employee_id, shift_date })] : []),
  ];
}

export const cancel = (state: Shift): ShiftDecision =>
  state.status === 'cancelled' || state.clocked_in_at
    ? wrongStatus(state.clocked_in_at ? { status: 'begun' } : state)
    : [cancelled({})];

/** A blocked shift can be clocked too: hours that were worked must be paid. */
export function clockIn(state: Shift, by: string, now: string): ShiftDecision {
  if (state.employee_id !== by) return refuse('SHIFT_NOT_FOUND');
  if (state.status === 'cancelled') return wrongStatus(state);
  return state.clocked_in_at || now < addMinutes(state.starts_at, -60) || now >= state.ends_at
    ? refuse('NOT_CLOCKABLE')
    : [clockedIn({})];
}

export function clockOut(state: Shift, by: string): ShiftDecision {
  if (state.employee_id !== by) return refuse('SHIFT_NOT_FOUND');
  return state.clocked_in_at && !state.clocked_out_at ? [clockedOut({})] : refuse('NOT_CLOCKABLE');
}

/** When a punch that has not come counts as missed. */
export const missedAt = ({ ends_at }: Pick<Shift, 'ends_at'>) => addMinutes(ends_at, 120);

export function exceptionsOf(state: Shift, graceMinutes: number, now: string): ExceptionType[] {
  const { starts_at, ends_at, clocked_in_at: arrived, clocked_out_at: left } = state;
  const isOver = now >= missedAt(state);
  const holds = {
    late_arrival: arrived && arrived > addMinutes(starts_at, graceMinutes),
    early_departure: left && left < addMinutes(ends_at, -graceMinutes),
    late_departure: left && left > addMinutes(ends_at, graceMinutes),
    no_show: isOver && !arrived && state.status === 'scheduled',
    missed_clock_out: isOver && arrived && !left,
  };
  return exceptionTypes.filter((type) => holds[type]);
}
