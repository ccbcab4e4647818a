import { ById, Choice, grievanceFiled, Id, IsoDate, Label, Shape, Version } from '@hearth/contracts';
import {
  about,
  aggregate,
  type Feature,
  internal,
  notice,
  plainRows,
  published,
  type Row,
  recordOf,
  todayAt,
  wrongStatus,
} from '@hearth/platform';
import { Type } from 'typebox';
import type { grievancesModel } from '../../prisma/generated/models.ts';
import { employee, judgeOf, ofEmployee, selfOr } from '../employees/employee.ts';
import { collection, command, route, stateView } from '../toolkit.ts';

const { Optional } = Type;

const filed = published(grievanceFiled).withPersonal<{ description: string }>();
const resolved = internal('hr_grievance_resolved').of<object>().withPersonal<{ resolution?: string }>();

const grievance = aggregate<Row<grievancesModel>>('grievance', { notFound: 'GRIEVANCE_NOT_FOUND' })
  .startsWith(filed, ({ data, personal }) => ({ ...data, ...personal, status: 'open' }))
  .on(resolved, (state, { personal }) => ({ ...state, ...personal, status: 'resolved' }));

const types = ['harassment', 'discrimination', 'wage_dispute', 'working_conditions', 'other'] as const;
const statuses = ['open', 'resolved'] as const;
const Prose = Type.String({ minLength: 1, maxLength: 10_000 });

const grievanceEntity = collection(
  Shape({
    grievance_id: Id,
    organization_id: Id,
    employee_id: Id,
    grievance_type: Label(types),
    filed_date: IsoDate,
    description: Optional(Prose),
    status: Label(statuses),
    resolution: Optional(Prose),
    version: Version,
  }),
  {
    type: 'hr_grievance',
    label: 'Grievance',
    path: '/grievances',
    idField: 'grievance_id',
    notFound: 'GRIEVANCE_NOT_FOUND',
    permissions: { view: 'hr.grievances.read', update: 'hr.grievances.update' },
    ...ofEmployee,
    auditsReads: true,
    table: (db) => db.grievances,
    present: plainRows,
    list: {
      summary: 'List grievances, latest first',
      filters: { employee_id: Id, status: Choice(statuses) },
      orderBy: [{ filed_date: 'desc' }],
    },
  },
);

export const grievances: Feature = {
  aggregates: [grievance],
  views: [stateView('grievances', grievance, (state) => [state])],
  entities: [grievanceEntity],
  notices: [
    notice(grievanceFiled, {
      title: 'A grievance was filed',
      link: '/hr/grievances',
      priority: 'high',
      to: { permission: 'hr.grievances.update' },
    }),
  ],
  routes: [
    grievanceEntity.list,
    grievanceEntity.own('List your own grievances', 'employee_id'),
    route({
      method: 'POST',
      path: '/grievances',
      summary: 'File a grievance, for yourself or with hr.grievances.update for another',
      permission: 'hr.self.create',
      body: Shape({ employee_id: Optional(Id), grievance_type: Choice(types), description: Prose }),
      status: 201,
      writes: grievanceEntity,
      response: grievanceEntity.Record,
      handle: ({ body: { grievance_type, description, ...who } }, { transact, member }) =>
        transact(async (work) => {
          const { employee_id } = await work.load(employee, selfOr(member, who.employee_id, 'hr.grievances.update'));
          const facts = {
            grievance_id: work.newId(),
            employee_id,
            grievance_type,
            filed_date: await todayAt(work, undefined),
          };
          return recordOf(
            work,
            await work.append(grievance, facts.grievance_id, filed(facts, about(employee_id, { description }))),
          );
        }),
    }),

    command({
      method: 'POST',
      path: '/grievances/:id/resolve',
      summary: "Close someone else's grievance. They can read how",
      permission: 'hr.grievances.update',
      params: ById,
      target: grievance,
      body: Shape({ resolution: Optional(Prose) }),
      response: grievanceEntity.Record,
      async handle({ params: { id }, body }, work) {
        const state = await work.load(grievance, id);
        judgeOf(work, state.employee_id);
        if (state.status !== 'open') throw wrongStatus(state);
        return recordOf(work, await work.append(grievance, id, resolved({}, about(state.employee_id, body))));
      },
    }),
  ],
};
