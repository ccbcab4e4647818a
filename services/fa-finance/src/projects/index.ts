import {
  Amount,
  ById,
  grantDrawdownReceived,
  Id,
  IsoDate,
  Label,
  PositiveAmount,
  projectBudgetExceeded,
  projectCreated,
  Shape,
  toCents,
} from '@hearth/contracts';
import { type Feature, notice } from '@hearth/platform';
import { Type } from 'typebox';
import { bankAccount } from '../ledger/shapes.ts';
import { allShown, recordOf } from '../records/reading.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { cancelDrawdown, drawdown, receiveDrawdown, requestDrawdown } from './drawdown.ts';
import { project } from './project.ts';
import { projectEntity, projectRoutes } from './project-routes.ts';

const { Optional } = Type;

const drawdownEntity = collection(
  Shape({
    drawdown_id: Id,
    organization_id: Id,
    project_id: Id,
    amount: Amount,
    request_date: IsoDate,
    received_date: Optional(IsoDate),
    status: Label(['requested', 'received', 'cancelled']),
  }),
  {
    type: 'fa_drawdown',
    label: 'Drawdown',
    path: '/drawdowns',
    idField: 'drawdown_id',
    notFound: 'DRAWDOWN_NOT_FOUND',
    permissions: { view: 'fa.projects.view', update: 'fa.projects.update' },
    table: (db) => db.drawdowns,
    present: allShown,
    list: {
      summary: 'List drawdowns on grants, latest first',
      filters: { project_id: Id },
      orderBy: [{ request_date: 'desc' }],
    },
  },
);

const drawing = { method: 'POST', permission: 'fa.projects.draw', response: drawdownEntity.Record } as const;

const drawdownRoutes = [
  drawdownEntity.list,

  command({
    ...drawing,
    path: '/drawdowns',
    summary: 'Ask the funder for part of a grant',
    body: Shape({ project_id: Id, amount: PositiveAmount, request_date: Optional(IsoDate) }),
    status: 201,
    writes: drawdownEntity,
    handle: async ({ body }, work) =>
      recordOf(work, await requestDrawdown(work, { ...body, amount_cents: toCents(body.amount) })),
  }),

  command({
    ...drawing,
    path: '/drawdowns/:id/receive',
    summary: 'Record that the money came',
    params: ById,
    body: Shape({ received_date: Optional(IsoDate), ...bankAccount }),
    handle: async ({ params, body }, work) => recordOf(work, await receiveDrawdown(work, params.id, body)),
  }),

  command({
    ...drawing,
    path: '/drawdowns/:id/cancel',
    summary: 'Reverse a request that will not be paid',
    params: ById,
    handle: async ({ params }, work) => recordOf(work, await cancelDrawdown(work, params.id)),
  }),
];

const toManagers = { link: '/fa/projects/{project_id}', to: { permission: 'fa.projects.update' } } as const;

export const projects: Feature = {
  aggregates: [project, drawdown],
  views: [
    stateView('projects', project, ({ budget: _budget, ...row }) => [row]),
    stateView('drawdowns', drawdown, (state) => [state]),
  ],
  entities: [projectEntity, drawdownEntity],
  routes: [...projectRoutes, ...drawdownRoutes],
  notices: [
    notice(projectCreated, { title: 'Project {project_number} was opened', ...toManagers }),
    notice(projectBudgetExceeded, {
      title: 'A project is {exceeded_percentage}% over its budget',
      priority: 'high',
      ...toManagers,
    }),
    notice(grantDrawdownReceived, { title: 'A drawdown on a grant was received', ...toManagers }),
  ],
};
