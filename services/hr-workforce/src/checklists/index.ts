import {
  ById,
  ChecklistTask,
  ChecklistTasks,
  Choice,
  hrOffboardingStarted,
  hrOnboardingCompleted,
  hrOnboardingStarted,
  Id,
  IsoDate,
  Label,
  offboardingCompleted,
  Shape,
  Text,
  Version,
} from '@hearth/contracts';
import { type Feature, found, fromJson, invalid, notice, plain, recordOf, refuse, wrongStatus } from '@hearth/platform';
import { Type } from 'typebox';
import { clearance, clearanceId } from '../clearances/clearance.ts';
import { ofEmployee, terminationTypes } from '../employees/employee.ts';
import { collection, command, route, serviceRoute, stateView } from '../toolkit.ts';
import { type Checklist, checklist, checklistStatuses, tick } from './checklist.ts';
import { checklistKinds, TemplateTasks, template, templateId, templateOf, templateSet } from './template.ts';

const { Optional } = Type;

const Tasks = Type.Array(ChecklistTask);

const rowOf = (state: Checklist) => ({
  ...state,
  open_task_count: state.tasks.filter(({ done_at }) => !done_at).length,
});

const checklistEntity = collection(
  Shape({
    checklist_id: Id,
    organization_id: Id,
    employee_id: Id,
    kind: Label(checklistKinds),
    status: Label(checklistStatuses),
    effective_date: IsoDate,
    termination_type: Optional(Label(terminationTypes)),
    reason: Optional(Text(4000)),
    tasks: Tasks,
    open_task_count: Type.Integer(),
    version: Version,
  }),
  {
    type: 'hr_checklist',
    label: 'Checklist',
    path: '/checklists',
    idField: 'checklist_id',
    notFound: 'CHECKLIST_NOT_FOUND',
    permissions: { view: 'hr.checklists.read', update: 'hr.checklists.update' },
    ...ofEmployee,
    table: (db) => db.checklists,
    present: (rows) => rows.map((row) => ({ ...plain(row), tasks: fromJson(Tasks, row.tasks) })),
    list: {
      summary: 'List onboarding and offboarding checklists, latest first',
      filters: { employee_id: Id, kind: Choice(checklistKinds), status: Choice(checklistStatuses) },
      orderBy: [{ effective_date: 'desc' }],
    },
  },
);

const taskIn = ({ tasks }: Checklist, id: string) =>
  found(
    tasks.find(({ task_id }) => task_id === id),
    'CHECKLIST_TASK_NOT_FOUND',
  );

const OneTask = Shape({ task_id: Id });
const ByKind = Shape({ kind: Choice(checklistKinds) });
const Template = Shape({ tasks: TemplateTasks });
const NOT_FOR = {
  onboarding: ['access_revocation', 'exit_interview', 'final_pay'],
  offboarding: ['it_setup', 'clearance'],
};
const forIt = { callers: ['it'], params: ById, response: ChecklistTasks } as const;

const routes = [
  checklistEntity.list,

  command({
    method: 'POST',
    path: '/checklists/:id/complete-task',
    summary: 'Tick a task. The last one completes the checklist',
    permission: 'hr.checklists.update',
    params: ById,
    target: checklist,
    body: OneTask,
    response: checklistEntity.Record,
    async handle({ params: { id }, body: { task_id } }, work) {
      const state = await work.load(checklist, id);
      const { category } = taskIn(state, task_id);
      if (state.status !== 'open') throw wrongStatus(state);
      const isCleared = (await work.find(clearance, clearanceId(state.employee_id)))?.status === 'valid';
      if (category === 'final_pay' || (category === 'clearance' && !isCleared)) throw refuse('TASK_NOT_MET');
      const outcome = await work.execute(checklist, id, tick, task_id);
      return { ...recordOf(work, outcome), ...rowOf(outcome.state) };
    },
  }),

  route({
    method: 'GET',
    path: '/checklist-templates/:kind',
    summary: 'Read the tasks that a new checklist of this kind gets',
    permission: 'hr.checklists.read',
    params: ByKind,
    response: Template,
    handle: ({ params }, { inspect }) => inspect(async (work) => ({ tasks: await templateOf(work, params.kind) })),
  }),

  command({
    method: 'PUT',
    path: '/checklist-templates/:kind',
    summary: 'Set the tasks that a new checklist of this kind gets',
    permission: 'hr.checklists.update',
    params: ByKind,
    body: Template,
    response: Template,
    async handle({ params: { kind }, body }, work) {
      const stray = body.tasks.findIndex(({ category }) => NOT_FOR[kind].includes(category));
      if (stray >= 0) throw invalid([{ field: `tasks.${stray}.category`, problem: `has no place in ${kind}` }]);
      await work.append(template, templateId(work, kind), templateSet(body));
      return body;
    },
  }),

  serviceRoute({
    ...forIt,
    method: 'GET',
    path: '/service/checklists/:id',
    summary: "A checklist's tasks, with the titles that no topic carries",
    handle: ({ params }, { inspect }) => inspect(({ load }) => load(checklist, params.id)),
  }),

  serviceRoute({
    ...forIt,
    method: 'POST',
    path: '/service/checklists/:id/complete-task',
    summary: 'Tick a task that IT was given',
    body: OneTask,
    handle: ({ params: { id }, body: { task_id } }, { transact }) =>
      transact(async ({ load, execute }) => {
        const { category } = taskIn(await load(checklist, id), task_id);
        if (category !== 'it_setup' && category !== 'access_revocation') throw refuse('CHECKLIST_TASK_NOT_FOUND');
        const { employee_id, tasks } = (await execute(checklist, id, tick, task_id)).state;
        return { employee_id, tasks };
      }),
  }),
];

const to = { permission: 'hr.checklists.update' } as const;
const onboarding = { link: '/hr/checklists/{onboarding_instance_id}', to };
const offboarding = { link: '/hr/checklists/{offboarding_instance_id}', to };

export const checklists: Feature = {
  aggregates: [checklist, template],
  views: [stateView('checklists', checklist, (state) => [rowOf(state)])],
  entities: [checklistEntity],
  routes,
  notices: [
    notice(hrOnboardingStarted, { title: 'An onboarding has tasks to do', ...onboarding }),
    notice(hrOnboardingCompleted, { title: 'An onboarding is complete', ...onboarding }),
    notice(hrOffboardingStarted, { title: 'Someone is leaving on {termination_date}', ...offboarding }),
    notice(offboardingCompleted, { title: 'An offboarding is complete', ...offboarding }),
  ],
};
