import { ById, Choice, Id, Instant, IsoDate, itChecklistOpened, Label, Line, Shape, Version } from '@hearth/contracts';
import { consumer, type Feature, found, fromJson, notice, type Outcome, plain, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { asset } from '../assets/asset.ts';
import { takeBack } from '../assets/inventory.ts';
import { releaseSeat } from '../licenses/seats.ts';
import { shown } from '../records.ts';
import { collection, command, stateView } from '../toolkit.ts';
import {
  addTask,
  type Checklist,
  checklist,
  checklistStatuses,
  completeTask,
  giveTitle,
  taskKinds,
  taskOf,
  withProgress,
  workflowTypes,
} from './checklist.ts';
import { holder } from './holder.ts';
import { fetchTitle, reactions, tellWorkforce } from './reactions.ts';

const { Optional } = Type;

const Tasks = Type.Array(
  Shape({
    task_id: Id,
    kind: Label(taskKinds),
    title: Optional(Line(200)),
    due_date: IsoDate,
    asset_id: Optional(Id),
    license_id: Optional(Id),
    completed_at: Optional(Instant),
    completed_by: Optional(Id),
  }),
);

const checklistEntity = collection(
  Shape({
    checklist_id: Id,
    organization_id: Id,
    employee_id: Id,
    workflow_type: Label(workflowTypes),
    due_date: IsoDate,
    status: Label(checklistStatuses),
    open_task_count: Type.Integer(),
    tasks: Tasks,
    version: Version,
  }),
  {
    type: 'it_checklist',
    label: 'IT checklist',
    path: '/checklists',
    idField: 'checklist_id',
    notFound: 'IT_CHECKLIST_NOT_FOUND',
    permissions: { view: 'it.onboarding.view', update: 'it.onboarding.update' },
    subjectOf: ({ employee_id }) => employee_id,
    table: (db) => db.checklists,
    present: (rows) => rows.map((row) => ({ ...plain(row), tasks: fromJson(Tasks, row.tasks) })),
    list: {
      summary: "List IT's checklists for joiners and leavers",
      filters: {
        workflow_type: Choice(workflowTypes),
        status: Choice(checklistStatuses),
        is_pending: Type.Boolean(),
        employee_id: Id,
      },
      orderBy: [{ is_pending: 'desc' }, { due_date: 'asc' }],
    },
  },
);

const answer = (work: Work, outcome: Outcome<Checklist>) =>
  shown(work, { ...outcome, state: withProgress(outcome.state) });

const onChecklist = {
  method: 'POST',
  permission: 'it.onboarding.update',
  params: ById,
  target: checklist,
  response: checklistEntity.Record,
} as const;

export const provisioning: Feature = {
  aggregates: [checklist, holder],
  views: [stateView('checklists', checklist, (state) => [withProgress(state)])],
  entities: [checklistEntity],
  consumers: [consumer('provisioning', reactions)],
  jobs: [fetchTitle, tellWorkforce],
  notices: [
    notice(itChecklistOpened, {
      title: 'An {workflow_type} needs IT by {due_date}',
      link: '/it/checklists/{checklist_id}',
      to: { permission: 'it.onboarding.update' },
    }),
  ],
  routes: [
    checklistEntity.list,

    command({
      ...onChecklist,
      path: '/checklists/:id/add-task',
      summary: "Add a task of IT's own",
      body: Shape({ title: Line(200) }),
      async handle({ params: { id }, body: { title } }, work) {
        const task_id = work.newId();
        await work.execute(checklist, id, addTask, { task_id, kind: 'other' as const });
        return answer(work, await work.execute(checklist, id, giveTitle, { task_id, title }));
      },
    }),

    command({
      ...onChecklist,
      path: '/checklists/:id/complete-task',
      summary: 'Finish a task. One about equipment or a license also takes it back',
      body: Shape({ task_id: Id }),
      async handle({ params: { id }, body: { task_id } }, work) {
        const state = await work.load(checklist, id);
        const { kind, asset_id, license_id, completed_at } = found(taskOf(state, task_id), 'IT_TASK_NOT_FOUND');
        if (completed_at) return answer(work, await work.append(checklist, id));
        if (kind === 'set_up' || kind === 'revoke_access')
          work.schedule(tellWorkforce, { checklistId: id, taskId: task_id });
        if (license_id) await releaseSeat(work, license_id, state.employee_id);
        if (asset_id && (await work.load(asset, asset_id)).assigned_to_employee_id === state.employee_id)
          await takeBack(work, asset_id);
        return answer(work, await work.execute(checklist, id, completeTask, task_id));
      },
    }),
  ],
};
