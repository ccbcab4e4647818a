import { hrStaffingGapFound } from '@hearth/contracts';
import {
  addDays,
  aggregate,
  type Decision,
  derivedId,
  type EventOf,
  instantAt,
  internal,
  published,
  type Row,
} from '@hearth/platform';
import type { staffing_rulesModel } from '../../prisma/generated/models.ts';

export interface Rule extends Row<staffing_rulesModel> {
  /** The last day on which a gap was told of. */
  readonly gapOn?: string;
}

export const ruleSet = internal('hr_staffing_rule_set').of<Row<staffing_rulesModel>>();
export const gapFound = published(hrStaffingGapFound);

export const rule = aggregate<Rule>('staffing_rule', { siteOf: ({ site_id }) => site_id })
  .startsWith(ruleSet, ({ data }, state) => ({ ...data, gapOn: state?.gapOn }))
  .on(gapFound, (state, { data }) => ({ ...state, gapOn: data.coverage_date }));

export const ruleId = (siteId: string) => derivedId(siteId, 'staffing');

/** An empty house needs nobody. */
export const staffNeeded = ({ minimum_staff, residents_per_staff }: Rule, census: number) =>
  census === 0 ? 0 : Math.max(minimum_staff, residents_per_staff ? Math.ceil(census / residents_per_staff) : 0);

export interface Span {
  readonly starts_at: string;
  readonly ends_at: string;
}

/** The hours that begin on this day. They run into the next if they end no later than they begin. */
export function staffedHours(
  { staffed_from = '00:00', staffed_until = staffed_from }: Rule,
  timeZone: string,
  day: string,
): Span {
  return {
    starts_at: instantAt(timeZone, day, staffed_from),
    ends_at: instantAt(timeZone, staffed_until > staffed_from ? day : addDays(day, 1), staffed_until),
  };
}

/** The number can fall only when a shift ends, so those moments and the first are all that need a look. */
export function fewestOnDuty(shifts: readonly Span[], { starts_at, ends_at }: Span): number {
  const moments = [starts_at, ...shifts.map((each) => each.ends_at).filter((at) => at > starts_at && at < ends_at)];
  return Math.min(...moments.map((at) => shifts.filter((each) => each.starts_at <= at && at < each.ends_at).length));
}

export function noteGap(
  { site_id, gapOn }: Rule,
  day: { coverage_date: string; staff_needed: number; staff_booked: number },
): Decision<EventOf<typeof rule>> {
  const { coverage_date, staff_needed, staff_booked } = day;
  return staff_booked < staff_needed && gapOn !== coverage_date
    ? [gapFound({ site_id, coverage_date, staff_needed, staff_booked })]
    : [];
}
