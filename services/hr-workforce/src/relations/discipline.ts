import {
  ById,
  Choice,
  can,
  disciplinaryActionTermination,
  Id,
  Instant,
  IsoDate,
  Label,
  Shape,
  Version,
} from '@hearth/contracts';
import {
  about,
  aggregate,
  type Decision,
  type EventOf,
  type Feature,
  internal,
  notice,
  plainRows,
  published,
  type Row,
  recordOf,
  refuse,
  todayAt,
  wrongStatus,
} from '@hearth/platform';
import { Type } from 'typebox';
import type { disciplinary_actionsModel } from '../../prisma/generated/models.ts';
import { current, judgeOf, ofEmployee } from '../employees/employee.ts';
import { endEmployment } from '../employees/leaving.ts';
import { collection, command, route, stateView } from '../toolkit.ts';

const { Optional } = Type;

type Action = Row<disciplinary_actionsModel>;

export const proposed = internal('hr_discipline_proposed')
  .of<Pick<Action, 'employee_id' | 'action_type' | 'pip_id'>>()
  .withPersonal<{ reason: string }>();
const issued = internal('hr_discipline_issued').of<{ issued_on: string; issued_by: string }>();
const dismissed = published(disciplinaryActionTermination);
const withdrawn = internal('hr_discipline_withdrawn').of<object>();

export const action = aggregate<Action>('disciplinary_action', { notFound: 'DISCIPLINARY_ACTION_NOT_FOUND' })
  .startsWith(proposed, ({ streamId, data, personal, recordedAt }) => ({
    disciplinary_action_id: streamId,
    ...data,
    ...personal,
    status: 'pending',
    created_at: recordedAt,
  }))
  .on(issued, (state, { data }) => ({ ...state, ...data, status: 'issued' }))
  .on(dismissed)
  .on(withdrawn, (state) => ({ ...state, status: 'withdrawn' }));

type ActionDecision = Decision<EventOf<typeof action>>;

function issue(state: Action, issuing: { issued_on: string; issued_by: string }): ActionDecision {
  const { disciplinary_action_id, employee_id, action_type } = state;
  if (state.status !== 'pending') return wrongStatus(state);
  return [
    issued(issuing),
    ...(action_type === 'termination' ? [dismissed({ disciplinary_action_id, employee_id, action_type })] : []),
  ];
}

const withdraw = (state: Action): ActionDecision => (state.status === 'pending' ? [withdrawn({})] : wrongStatus(state));

const actionTypes = ['verbal_warning', 'written_warning', 'final_warning', 'termination'] as const;
const statuses = ['pending', 'issued', 'withdrawn'] as const;
const Reason = Type.String({ minLength: 1, maxLength: 4000 });

const actionEntity = collection(
  Shape({
    disciplinary_action_id: Id,
    organization_id: Id,
    employee_id: Id,
    action_type: Label(actionTypes),
    reason: Optional(Reason),
    pip_id: Optional(Id),
    status: Label(statuses),
    issued_on: Optional(IsoDate),
    issued_by: Optional(Id),
    created_at: Instant,
    version: Version,
  }),
  {
    type: 'hr_disciplinary_action',
    label: 'Disciplinary action',
    path: '/disciplinary-actions',
    idField: 'disciplinary_action_id',
    notFound: 'DISCIPLINARY_ACTION_NOT_FOUND',
    permissions: { view: 'hr.discipline.read', update: 'hr.discipline.update' },
    ...ofEmployee,
    table: (db) => db.disciplinary_actions,
    present: plainRows,
    list: {
      summary: 'List warnings and dismissals, latest first',
      filters: { employee_id: Id, status: Choice(statuses) },
      orderBy: [{ created_at: 'desc' }],
    },
  },
);

const acting = {
  method: 'POST',
  permission: 'hr.discipline.update',
  params: ById,
  target: action,
  response: actionEntity.Record,
} as const;

export const discipline: Feature = {
  aggregates: [action],
  views: [stateView('disciplinary_actions', action, (state) => [state])],
  entities: [actionEntity],
  notices: [
    notice(disciplinaryActionTermination, {
      title: 'A dismissal was issued',
      link: '/hr/disciplinary-actions',
      to: { permission: 'hr.discipline.update' },
    }),
  ],
  routes: [
    actionEntity.list,
    command({
      method: 'POST',
      path: '/disciplinary-actions',
      summary: 'Propose a warning or a dismissal',
      permission: 'hr.discipline.update',
      body: Shape({ employee_id: Id, action_type: Choice(actionTypes), reason: Reason }),
      status: 201,
      writes: actionEntity,
      response: actionEntity.Record,
      async handle({ body: { reason, ...facts } }, work) {
        await current(work, facts.employee_id);
        return recordOf(
          work,
          await work.append(action, work.newId(), proposed(facts, about(facts.employee_id, { reason }))),
        );
      },
    }),

    route({
      ...acting,
      path: '/disciplinary-actions/:id/issue',
      summary: 'Issue it. A dismissal also takes hr.employees.terminate, and ends the employment at once',
      handle: ({ params: { id } }, { transact, member }) =>
        transact(async (work) => {
          const { employee_id, action_type, reason } = await work.load(action, id);
          const [permission, today] = ['hr.employees.terminate', await todayAt(work, undefined)];
          if (action_type === 'termination' && !can(member, permission)) throw refuse('ACCESS_DENIED', { permission });
          const outcome = await work.execute(action, id, issue, {
            issued_on: today,
            issued_by: judgeOf(work, employee_id),
          });
          if (action_type === 'termination')
            await endEmployment(
              work,
              employee_id,
              { termination_date: today, termination_type: 'involuntary' },
              reason,
            );
          return recordOf(work, outcome);
        }),
    }),

    command({
      ...acting,
      path: '/disciplinary-actions/:id/withdraw',
      summary: 'Drop one that has not been issued',
      async handle({ params: { id } }, work) {
        judgeOf(work, (await work.load(action, id)).employee_id);
        return recordOf(work, await work.execute(action, id, withdraw, undefined));
      },
    }),
  ],
};
