import {
  ById,
  Choice,
  Email,
  EmployeeSummaries,
  EmployeeSummary,
  employmentStatuses,
  Id,
  IsoDate,
  Label,
  Line,
  Page,
  paging,
  Shape,
  Text,
  Version,
} from '@hearth/contracts';
import { containing, customFilter, found, fromJson, type Outcome, pageOf, plain, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import type { employeesModel } from '../../prisma/generated/models.ts';
import { position } from '../positions/position.ts';
import { type Db, entity, query, serviceRoute } from '../toolkit.ts';
import { Assignment, type Employee, fullName, ofEmployee } from './employee.ts';

const { Optional } = Type;

export const rowOf = ({ details, leaving, ...state }: Employee) => ({
  ...state,
  ...details,
  termination_date: leaving?.termination_date,
  site_ids: state.site_assignments.map(({ site_id }) => site_id),
});

export async function answer(work: Work, { state, version }: Outcome<Employee>) {
  const { title, department } = await work.load(position, state.position_id);
  const named = { full_name: fullName(state.details), job_title: title, department };
  return { ...rowOf(state), ...named, organization_id: work.organizationId, version };
}

const Assignments = Type.Array(Assignment);

async function present(db: Db, rows: readonly employeesModel[]) {
  const held = await db.positions.findMany({ where: { position_id: { in: rows.map((row) => row.position_id) } } });
  return rows.map(plain).map((row) => {
    const { title, department } = found(
      held.find((each) => each.position_id === row.position_id),
      'POSITION_NOT_FOUND',
    );
    return {
      ...row,
      full_name: fullName(row),
      job_title: title,
      department,
      site_assignments: fromJson(Assignments, row.site_assignments),
    };
  });
}

const withIds = async (db: Db, ids: string[]) =>
  present(db, await db.employees.findMany({ where: { employee_id: { in: ids } } }));

export const employeeEntity = entity(
  Shape({
    employee_id: Id,
    organization_id: Id,
    employee_number: Type.String(),
    full_name: Optional(Type.String()),
    first_name: Optional(Line(100)),
    last_name: Optional(Line(100)),
    job_title: Type.String(),
    department: Type.String(),
    position_id: Id,
    manager_id: Optional(Id),
    hire_date: IsoDate,
    employment_status: Label(employmentStatuses),
    termination_date: Optional(IsoDate),
    contact_email: Optional(Email),
    contact_phone: Optional(Line(30)),
    site_assignments: Assignments,
    version: Version,
  }),
  {
    type: 'hr_employee',
    label: 'Employee',
    path: '/employees',
    idField: 'employee_id',
    notFound: 'EMPLOYEE_NOT_FOUND',
    permissions: { view: 'hr.employees.view', update: 'hr.employees.update' },
    hideable: ['contact_email', 'contact_phone'],
    find: (id, { read }) => read(async (db) => (await withIds(db, [id]))[0]),
    ...ofEmployee,
  },
);

const UUID = '[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}';

export const directoryRoutes = [
  query({
    path: '/employees',
    summary: 'List employees, or find them by name or number',
    permission: 'hr.employees.view',
    query: Shape({
      search: Optional(Text(200)),
      department: Optional(Line(100)),
      job_title: Optional(Line(100)),
      status: Optional(Choice(employmentStatuses)),
      position_id: Optional(Id),
      site_id: Optional(Id),
      manager_id: Optional(Id),
      ...employeeEntity.filter,
      ...paging,
    }),
    response: Shape({
      ...Page({ employees: Type.Array(employeeEntity.Record) }).properties,
      has_next_page: Type.Boolean(),
    }),
    async handle({ query }, db) {
      const { department, job_title: title, position_id, site_id, manager_id } = query;
      const { window, counts } = pageOf(query);
      const posts = department || title ? await db.positions.findMany({ where: { department, title } }) : undefined;
      const named = (query.search?.match(/\S+/g) ?? [])
        .map(containing)
        .map((word) => ({ OR: [{ first_name: word }, { last_name: word }, { employee_number: word }] }));
      const where = {
        employment_status: query.status,
        manager_id,
        position_id: { equals: position_id, in: posts?.map((each) => each.position_id) },
        site_ids: site_id ? { has: site_id } : undefined,
        AND: named,
        ...customFilter(query),
      };
      const rows = await db.employees.findMany({
        where,
        orderBy: [{ last_name: 'asc' }, { first_name: 'asc' }, { employee_id: 'asc' }],
        ...window,
      });
      const total = await db.employees.count({ where });
      return { employees: await present(db, rows), ...counts(total), has_next_page: window.skip + rows.length < total };
    },
  }),

  serviceRoute({
    method: 'GET',
    path: '/service/employees/:id',
    summary: "An employee's name and position",
    callers: 'any',
    params: ById,
    response: EmployeeSummary,
    handle: ({ params }, { read }) =>
      read(async (db) => found((await withIds(db, [params.id]))[0], 'EMPLOYEE_NOT_FOUND')),
  }),

  serviceRoute({
    method: 'GET',
    path: '/service/employees',
    summary: 'The names and positions of up to 100 employees',
    callers: 'any',
    query: Shape({ ids: Type.String({ pattern: `^${UUID}(,${UUID})*$`, maxLength: 3700 }) }),
    response: EmployeeSummaries,
    handle: ({ query }, { read }) => read(async (db) => ({ employees: await withIds(db, query.ids.split(',')) })),
  }),
];
