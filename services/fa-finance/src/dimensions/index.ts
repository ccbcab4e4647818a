import { ById, Choice, Id, Label, Line, restrictions, Shape, Version } from '@hearth/contracts';
import type { Feature } from '@hearth/platform';
import { Type } from 'typebox';
import { allShown, versioned } from '../records/reading.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { department, departmentChanged, departmentOpened, fund, fundChanged, fundOpened } from './dimensions.ts';

const named = { organization_id: Id, name: Line(200), is_active: Type.Boolean(), version: Version };
const Changes = Shape({ name: Type.Optional(Line(200)), is_active: Type.Optional(Type.Boolean()) });
const permissions = { view: 'fa.dimensions.view', update: 'fa.dimensions.update' } as const;

const fundEntity = collection(Shape({ fund_id: Id, ...named, restriction: Label(restrictions) }), {
  type: 'fa_fund',
  label: 'Fund',
  path: '/funds',
  idField: 'fund_id',
  notFound: 'FUND_NOT_FOUND',
  permissions,
  table: (db) => db.funds,
  present: allShown,
  list: {
    summary: 'List funds',
    filters: { is_active: Type.Boolean(), restriction: Choice(restrictions) },
    orderBy: [{ name: 'asc' }],
  },
});

const departmentEntity = collection(Shape({ department_id: Id, ...named }), {
  type: 'fa_department',
  label: 'Department',
  path: '/departments',
  idField: 'department_id',
  notFound: 'DEPARTMENT_NOT_FOUND',
  permissions,
  table: (db) => db.departments,
  present: allShown,
  list: { summary: 'List departments', filters: { is_active: Type.Boolean() }, orderBy: [{ name: 'asc' }] },
});

const routes = [
  fundEntity.list,

  command({
    method: 'POST',
    path: '/funds',
    summary: 'Open a fund',
    permission: 'fa.dimensions.create',
    body: Shape({ name: Line(200), restriction: Choice(restrictions) }),
    status: 201,
    writes: fundEntity,
    response: fundEntity.Record,
    handle: async ({ body }, work) => versioned(work, await work.append(fund, work.newId(), fundOpened(body))),
  }),

  command({
    method: 'PATCH',
    path: '/funds/:id',
    summary: 'Rename a fund, or stop its use in new documents',
    permission: permissions.update,
    params: ById,
    target: fund,
    body: Changes,
    writes: fundEntity,
    response: fundEntity.Record,
    handle: async ({ params, body }, work) => versioned(work, await work.append(fund, params.id, fundChanged(body))),
  }),

  departmentEntity.list,

  command({
    method: 'POST',
    path: '/departments',
    summary: 'Add a department',
    permission: 'fa.dimensions.create',
    body: Shape({ name: Line(200) }),
    status: 201,
    writes: departmentEntity,
    response: departmentEntity.Record,
    handle: async ({ body }, work) =>
      versioned(work, await work.append(department, work.newId(), departmentOpened(body))),
  }),

  command({
    method: 'PATCH',
    path: '/departments/:id',
    summary: 'Rename a department, or stop its use in new documents',
    permission: permissions.update,
    params: ById,
    target: department,
    body: Changes,
    writes: departmentEntity,
    response: departmentEntity.Record,
    handle: async ({ params, body }, work) =>
      versioned(work, await work.append(department, params.id, departmentChanged(body))),
  }),
];

export const dimensions: Feature = {
  aggregates: [fund, department],
  views: [stateView('funds', fund, (state) => [state]), stateView('departments', department, (state) => [state])],
  entities: [fundEntity, departmentEntity],
  routes,
};
