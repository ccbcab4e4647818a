import {
  EmployeeSummaries,
  hrEmployeeAssignedToSite,
  hrEmployeeRemovedFromSite,
  Id,
  IsoDate,
  Label,
  Page,
  paging,
  Shape,
} from '@hearth/contracts';
import {
  aggregate,
  bySite,
  consumer,
  derivedId,
  type Feature,
  internal,
  known,
  type MemberContext,
  pageOf,
  plain,
  type Row,
} from '@hearth/platform';
import { Type } from 'typebox';
import type { staffModel } from '../../prisma/generated/models.ts';
import { react, route, stateView } from '../toolkit.ts';

const { Optional } = Type;

interface Assignment extends Row<staffModel> {
  /** Of the workforce's stream, so that a replay cannot put older news back. */
  readonly sourceVersion: number;
}

const learned = internal('rh_staff_assignment_learned').of<Assignment>();

const assignment = aggregate<Assignment>('staff_assignment', { siteOf: ({ site_id }) => site_id }).startsWith(
  learned,
  ({ data }) => data,
);

const learn = (held: Assignment | undefined, next: Assignment) =>
  held && held.sourceVersion >= next.sourceVersion ? [] : [learned(next)];

const followAssignments = consumer('staff', [
  react(hrEmployeeAssignedToSite, ({ payload: { employee_id, site_id, role, assignment_date }, metadata }, { start }) =>
    start(assignment, derivedId(employee_id, site_id), learn, {
      employee_id,
      site_id,
      role: known(role),
      assignment_date,
      is_assigned: true,
      sourceVersion: metadata.stream_version,
    }),
  ),
  react(hrEmployeeRemovedFromSite, ({ payload: { employee_id, site_id }, metadata }, { execute }) =>
    execute(
      assignment,
      derivedId(employee_id, site_id),
      (state, sourceVersion) => learn(state, { ...state, is_assigned: false, sourceVersion }),
      metadata.stream_version,
    ),
  ),
]);

/** Housing keeps no copy of the names. While the workforce is away, the list goes without them. */
async function namesOf({ api, member }: MemberContext, ids: readonly string[]) {
  if (ids.length === 0) return [];
  return api(member.organizationId)
    .then(
      async (workforce) =>
        (await workforce.get<EmployeeSummaries>(`/hr/service/employees?ids=${ids.join()}`)).employees,
    )
    .catch(() => []);
}

const StaffMember = Shape({
  employee_id: Id,
  site_id: Id,
  full_name: Optional(Type.String()),
  job_title: Optional(Type.String()),
  role: Label(['staff', 'manager', 'admin']),
  assignment_date: IsoDate,
});

export const staff: Feature = {
  aggregates: [assignment],
  views: [stateView('staff', assignment, (state) => [state])],
  consumers: [followAssignments],
  routes: bySite(
    route({
      method: 'GET',
      path: '/staff',
      summary: 'List the employees whom the workforce has assigned to each site',
      permission: 'rh.staff.view',
      query: Shape({ site_id: Optional(Id), ...paging }),
      response: Page({ staff: Type.Array(StaffMember) }),
      async handle({ query }, context) {
        const [where, { window, counts }] = [{ site_id: query.site_id, is_assigned: true }, pageOf(query)];
        const [rows, total] = await context.read(
          async (db) =>
            [
              await db.staff.findMany({
                where,
                orderBy: [{ site_id: 'asc' }, { role: 'asc' }, { employee_id: 'asc' }],
                ...window,
              }),
              await db.staff.count({ where }),
            ] as const,
        );
        const names = await namesOf(
          context,
          rows.map((row) => row.employee_id),
        );
        return {
          staff: rows.map((row) => ({ ...names.find((each) => each.employee_id === row.employee_id), ...plain(row) })),
          ...counts(total),
        };
      },
    }),
  ),
};
