import { complianceDeadlineApproaching, nonComplianceDetected } from '@hearth/contracts';
import {
  about,
  addMonths,
  aggregate,
  type Decision,
  daysBetween,
  type EventOf,
  internal,
  outOfRange,
  published,
  type Row,
  refuse,
} from '@hearth/platform';
import type { compliance_requirementsModel } from '../../prisma/generated/models.ts';
import { siteOf } from '../episodes/stay-record.ts';

export const requirementStatuses = ['pending', 'due', 'overdue', 'non_compliant', 'compliant'] as const;

export interface Requirement extends Row<compliance_requirementsModel> {
  readonly status: (typeof requirementStatuses)[number];
  /** A monthly or yearly date is counted from here, so that one short month does not pull the later ones back. */
  readonly firstDueDate: string;
  readonly timesMet: number;
}

export type Duty = Pick<
  Requirement,
  'title' | 'due_date' | 'repeat_months' | 'residence_id' | 'site_id' | 'significant_event_id'
>;

export const REMINDER_DAYS = 7;

export const added = internal('rh_requirement_added').of<Duty>();
export const approaching = published(complianceDeadlineApproaching);
export const breached = published(nonComplianceDetected).withPersonal<{ reason: string }>();
export const lapsed = internal('rh_requirement_lapsed').of<object>();
export const met = internal('rh_requirement_met')
  .of<{ on: string; nextDueDate?: string }>()
  .withPersonal<{ evidence?: string }>();
export const remedied = internal('rh_requirement_remedied')
  .of<Pick<Requirement, 'status'>>()
  .withPersonal<{ evidence?: string }>();

export const requirement = aggregate<Requirement>('compliance_requirement', {
  notFound: 'HOUSE_REQUIREMENT_NOT_FOUND',
  siteOf,
})
  .startsWith(added, ({ streamId, data }) => ({
    compliance_requirement_id: streamId,
    ...data,
    status: 'pending',
    firstDueDate: data.due_date,
    timesMet: 0,
  }))
  .on(approaching, (state) => (state.status === 'pending' ? { ...state, status: 'due' } : state))
  .on(breached, (state, { personal }) => ({
    ...state,
    status: 'non_compliant',
    non_compliance_reason: personal?.reason,
  }))
  .on(remedied, (state, { data, personal }) => ({
    ...state,
    ...data,
    evidence: personal?.evidence,
    non_compliance_reason: undefined,
  }))
  .on(lapsed, (state) => ({ ...state, status: 'overdue' }))
  .on(met, (state, { data, personal }) => ({
    ...state,
    status: data.nextDueDate ? 'pending' : 'compliant',
    due_date: data.nextDueDate ?? state.due_date,
    timesMet: state.timesMet + 1,
    last_met_on: data.on,
    evidence: personal?.evidence,
    non_compliance_reason: undefined,
  }));

type RequirementDecision = Decision<EventOf<typeof requirement>>;

const idsOf = ({ compliance_requirement_id, residence_id }: Requirement) => ({
  compliance_requirement_id,
  residence_id,
});

export function add(
  existing: Requirement | undefined,
  { today, ...duty }: Duty & { today: string },
): RequirementDecision {
  if (existing) return [];
  return outOfRange('due_date', duty.due_date, addMonths(today, -12), addMonths(today, 120)) ?? [added(duty)];
}

export interface Review {
  /** The times that it had been met when the timer was set. One from before the last has nothing to say. */
  readonly timesMet: number;
  readonly today: string;
}

export function remind(state: Requirement, { timesMet, today }: Review): RequirementDecision {
  const { compliance_requirement_id, due_date } = state;
  if (timesMet !== state.timesMet || today > due_date) return [];
  return [approaching({ compliance_requirement_id, due_date, days_until_due: daysBetween(today, due_date) })];
}

export const lapse = (state: Requirement, { timesMet }: Review): RequirementDecision =>
  timesMet === state.timesMet ? [breached(idsOf(state)), lapsed({})] : [];

export const reportBreach = (state: Requirement, reason: string): RequirementDecision => [
  breached(idsOf(state), about(state.compliance_requirement_id, { reason })),
];

/** A repeating one is next due on its first date after both the last and today: what was missed is not owed twice. */
export function meet(
  state: Requirement,
  { today, evidence }: { today: string; evidence?: string },
): RequirementDecision {
  const { status, repeat_months, firstDueDate, due_date, compliance_requirement_id } = state;
  if (status === 'compliant') return refuse('REQUIREMENT_ALREADY_MET');
  const proof = about(compliance_requirement_id, { evidence });
  // Putting a breach right is not the drill or the inspection that is due later.
  if (status === 'non_compliant' && repeat_months && daysBetween(today, due_date) > REMINDER_DAYS)
    return [remedied({ status: 'pending' }, proof)];
  let nextDueDate = repeat_months ? due_date : undefined;
  for (let times = 1; repeat_months && nextDueDate && (nextDueDate <= due_date || nextDueDate <= today); times++)
    nextDueDate = addMonths(firstDueDate, times * repeat_months);
  return [met({ on: today, nextDueDate }, proof)];
}
