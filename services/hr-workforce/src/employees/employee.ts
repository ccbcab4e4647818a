import {
  Choice,
  can,
  Email,
  employmentStatuses,
  hrEmployeeAssignedToSite,
  hrEmployeeCreated,
  hrEmployeePositionChanged,
  hrEmployeeRemovedFromSite,
  hrEmployeeTerminated,
  Id,
  IsoDate,
  Line,
  type Permission,
  Shape,
} from '@hearth/contracts';
import {
  actorOf,
  addDays,
  addMonths,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  type Member,
  outOfRange,
  published,
  refuse,
  type Work,
  wrongStatus,
} from '@hearth/platform';
import { type Static, Type } from 'typebox';
import type { Position } from '../positions/position.ts';

const { Optional } = Type;

export const siteRoles = ['staff', 'manager', 'admin'] as const;
export const terminationTypes = ['voluntary', 'involuntary', 'retirement', 'end_contract'] as const;
export type TerminationType = (typeof terminationTypes)[number];

export const Details = Shape({
  first_name: Line(100),
  last_name: Line(100),
  contact_email: Optional(Email),
  contact_phone: Optional(Line(30)),
});
export type Details = Static<typeof Details>;

export const Assignment = Shape({ site_id: Id, role: Choice(siteRoles), assignment_date: IsoDate });
export type Assignment = Static<typeof Assignment>;

export interface Leaving {
  readonly termination_date: string;
  readonly termination_type: TerminationType;
  /** Whose jurisdiction says when the last pay is due. */
  readonly site_id?: string;
}

export interface Employee {
  readonly employee_id: string;
  readonly employee_number: string;
  /** Missing once the person is erased. */
  readonly details: Details | undefined;
  readonly position_id: string;
  readonly manager_id?: string;
  readonly hire_date: string;
  readonly employment_status: (typeof employmentStatuses)[number];
  readonly site_assignments: Assignment[];
  readonly leaving?: Leaving;
}

const MAX_SITES = 50;

export const filed = internal('hr_employee_filed')
  .of<Pick<Employee, 'employee_number' | 'position_id' | 'hire_date' | 'manager_id'>>()
  .withPersonal<Details>();
export const hired = published(hrEmployeeCreated);
export const corrected = internal('hr_employee_corrected').of<object>().withPersonal<Details>();
export const moved = published(hrEmployeePositionChanged);
export const managed = internal('hr_employee_manager_set').of<{ manager_id?: string }>();
export const statusSet = internal('hr_employee_status_set').of<{ employment_status: 'active' | 'inactive' }>();
export const assigned = published(hrEmployeeAssignedToSite);
export const unassigned = published(hrEmployeeRemovedFromSite);
export const noticeGiven = internal('hr_employee_notice_given').of<Leaving>();
export const terminated = published(hrEmployeeTerminated);

const elsewhere = ({ site_assignments }: Employee, siteId: string) =>
  site_assignments.filter(({ site_id }) => site_id !== siteId);

export const employee = aggregate<Employee>('employee', { notFound: 'EMPLOYEE_NOT_FOUND' })
  .startsWith(filed, ({ streamId, data, personal }) => ({
    employee_id: streamId,
    ...data,
    details: personal,
    employment_status: 'active',
    site_assignments: [],
  }))
  .on(hired, (state, { data: { hire_date, position_id = state.position_id } }) => ({
    ...state,
    hire_date,
    position_id,
    employment_status: 'active',
    leaving: undefined,
  }))
  .on(corrected, (state, { personal }) => ({ ...state, details: personal }))
  .on(moved, (state, { data }) => ({ ...state, position_id: data.position_id }))
  .on(managed, (state, { data }) => ({ ...state, manager_id: data.manager_id }))
  .on(statusSet, (state, { data }) => ({ ...state, ...data }))
  .on(assigned, (state, { data: { site_id, role, assignment_date } }) => ({
    ...state,
    site_assignments: [...elsewhere(state, site_id), { site_id, role, assignment_date }].toSorted((a, b) =>
      a.assignment_date.localeCompare(b.assignment_date),
    ),
  }))
  .on(unassigned, (state, { data }) => ({ ...state, site_assignments: elsewhere(state, data.site_id) }))
  .on(noticeGiven, (state, { data }) => ({ ...state, leaving: data }))
  .on(terminated, (state) => ({ ...state, employment_status: 'terminated' }));

type EmployeeDecision = Decision<EventOf<typeof employee>>;

export const hasLeft = ({ employment_status }: Employee) => employment_status === 'terminated';

export const fullName = (details?: { readonly first_name?: string; readonly last_name?: string }) =>
  details?.last_name && `${details.first_name} ${details.last_name}`;

/** An employee whose employment has not ended. */
export async function current({ load }: Work, id: string): Promise<Employee> {
  const state = await load(employee, id);
  if (hasLeft(state)) throw refuse('EMPLOYMENT_ENDED');
  return state;
}

export const ofEmployee = { subjectOf: ({ employee_id }: { employee_id: string }) => employee_id };

interface Hire {
  readonly post: Position;
  readonly hire_date: string;
}

const hiring = (
  employee_id: string,
  { post: { position_id, department_id, is_clinical }, hire_date }: Hire,
  profile_id?: string,
) => hired({ employee_id, profile_id, department_id, position_id, hire_date, is_clinical });

export interface NewHire extends Hire, Pick<Employee, 'employee_id' | 'employee_number' | 'manager_id'> {
  readonly details: Details;
  readonly user_id?: string;
}

export function hire(existing: Employee | undefined, newcomer: NewHire): EmployeeDecision {
  if (existing) return refuse('ALREADY_EMPLOYED', { employee_id: existing.employee_id });
  const { employee_id, employee_number, manager_id, hire_date, post, details, user_id } = newcomer;
  return [
    filed(
      { employee_number, position_id: post.position_id, hire_date, manager_id },
      { subjectId: employee_id, details },
    ),
    hiring(employee_id, newcomer, user_id),
  ];
}

export function rehire(state: Employee, again: Hire): EmployeeDecision {
  if (!hasLeft(state) || !state.leaving) return wrongStatus({ status: state.employment_status });
  if (!state.details) return refuse('PERSON_ERASED');
  const earliest = addDays(state.leaving.termination_date, 1);
  if (again.hire_date < earliest) return refuse('DATE_OUT_OF_RANGE', { field: 'hire_date', earliest });
  return [hiring(state.employee_id, again)];
}

/** Null takes a detail away. */
export interface Change extends Partial<Pick<Details, 'first_name' | 'last_name'>> {
  readonly contact_email?: string | null;
  readonly contact_phone?: string | null;
  readonly manager_id?: string | null;
  readonly employment_status?: 'active' | 'inactive';
  readonly post?: Position;
}

export function change(
  state: Employee,
  { post, manager_id, employment_status, ...correction }: Change,
): EmployeeDecision {
  const { employee_id } = state;
  if (!state.details) return refuse('PERSON_ERASED');
  if (hasLeft(state) && (post || employment_status)) return refuse('EMPLOYMENT_ENDED');
  const merged = { ...state.details, ...correction };
  const details = {
    ...merged,
    contact_email: merged.contact_email ?? undefined,
    contact_phone: merged.contact_phone ?? undefined,
  };
  return [
    ...(Object.keys(correction).length > 0 ? [corrected({}, { subjectId: employee_id, details })] : []),
    ...(post && post.position_id !== state.position_id
      ? [moved({ employee_id, position_id: post.position_id, is_clinical: post.is_clinical })]
      : []),
    ...(manager_id !== undefined ? [managed({ manager_id: manager_id ?? undefined })] : []),
    ...(employment_status ? [statusSet({ employment_status })] : []),
  ];
}

export function assign(state: Employee, assignment: Assignment & { department_id?: string }): EmployeeDecision {
  if (hasLeft(state)) return refuse('EMPLOYMENT_ENDED');
  const earlier = state.site_assignments.find(({ site_id }) => site_id === assignment.site_id);
  if (earlier?.role === assignment.role) return [];
  if (!earlier && state.site_assignments.length >= MAX_SITES) return refuse('LIMIT_REACHED', { max_sites: MAX_SITES });
  const { assignment_date } = earlier ?? assignment;
  return [assigned({ employee_id: state.employee_id, ...assignment, assignment_date })];
}

export const unassign = ({ employee_id, site_assignments }: Employee, site_id: string): EmployeeDecision =>
  site_assignments.some((each) => each.site_id === site_id) ? [unassigned({ employee_id, site_id })] : [];

const departure = ({ employee_id, site_assignments }: Employee, termination_date: string) => [
  ...site_assignments.map(({ site_id }) => unassigned({ employee_id, site_id })),
  terminated({ employee_id, termination_date }),
];

/** A last day that has come takes effect at once. Until a later one is over, notice can be given anew. */
export function giveNotice(
  state: Employee,
  { today, ...leaving }: Omit<Leaving, 'site_id'> & { today: string },
): EmployeeDecision {
  if (hasLeft(state)) return refuse('EMPLOYMENT_ENDED');
  const { termination_date } = leaving;
  const earliest = state.hire_date < today ? state.hire_date : today;
  return (
    outOfRange('termination_date', termination_date, earliest, addMonths(today, 12)) ?? [
      noticeGiven({ ...leaving, site_id: state.site_assignments[0]?.site_id }),
      ...(termination_date <= today ? departure(state, termination_date) : []),
    ]
  );
}

export const leaveAfterLastDay = (state: Employee, today: string): EmployeeDecision =>
  state.leaving && !hasLeft(state) && state.leaving.termination_date < today
    ? departure(state, state.leaving.termination_date)
    : [];

/** The caller, who must be someone else. */
export function judgeOf(work: Work, employeeId: string): string {
  if (work.userId === employeeId) throw refuse('OWN_RECORD');
  return actorOf(work);
}

/** Whom a request is for: the caller, unless they name another and hold this permission. */
export function selfOr(member: Member, employeeId: string | undefined, permission: Permission): string {
  if (employeeId && employeeId !== member.userId && !can(member, permission))
    throw refuse('ACCESS_DENIED', { permission });
  return employeeId ?? member.userId;
}
