import { ById, can, Id, Label, Page, Shape, sitesAllowing } from '@hearth/contracts';
import type { Feature, Work } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import {
  findDefinition,
  headFields,
  listDefinitions,
  Searching,
  savedRow,
  versionsRoute,
} from '../definitions/reading.ts';
import { Whole } from '../shapes.ts';
import { command, query, route } from '../toolkit.ts';
import { operations } from './operations.ts';
import { ruleRoutes } from './rules.ts';
import { type Author, activate, saveWorkflow } from './saving.ts';
import { Workflow, workflows } from './workflow.ts';

const { Optional } = Type;

const Draft = Shape({
  ...Workflow.properties,
  activate: Optional(Type.Boolean({ description: 'Puts this version in use at once' })),
});
const WorkflowResponse = Shape({ workflow_id: Id, status: Label(['active', 'inactive']), ...headFields });
const Names = Type.Array(Type.String());

const shown = <Row extends { definition_id: string; live_version?: number }>(row: Row) => ({
  ...row,
  workflow_id: row.definition_id,
  status: row.live_version ? 'active' : 'inactive',
});

async function save(work: Work, author: Author, id: string, { activate: isWanted, ...workflow }: Static<typeof Draft>) {
  const saved = await saveWorkflow(work, author, id, workflow);
  return shown(savedRow(work, isWanted ? await activate(work, id, saved.state.number) : saved));
}

const changing = {
  permission: 'fw.workflows.update',
  params: ById,
  target: workflows.head,
  response: WorkflowResponse,
} as const;

const routes = [
  route({
    method: 'POST',
    path: '/workflows',
    summary: 'Create a workflow, which acts with your rights',
    permission: 'fw.workflows.create',
    body: Draft,
    status: 201,
    response: WorkflowResponse,
    handle: ({ body }, context) => context.transact((work) => save(work, context, work.newId(), body)),
  }),

  route({
    ...changing,
    method: 'PUT',
    path: '/workflows/:id',
    summary: 'Save a new version of a workflow, which acts with your rights',
    body: Draft,
    handle: ({ params, body }, context) =>
      context.transact(async (work) => save(work, context, (await work.load(workflows.head, params.id)).ownerId, body)),
  }),

  command({
    ...changing,
    method: 'POST',
    path: '/workflows/:id/activate',
    summary: 'Put a version of a workflow in use: by default, the latest',
    body: Shape({ workflow_version: Optional(Whole(1, 1_000_000)) }),
    async handle({ params, body }, work) {
      const { number } = await work.load(workflows.head, params.id);
      return shown(savedRow(work, await activate(work, params.id, body.workflow_version ?? number)));
    },
  }),

  command({
    ...changing,
    method: 'POST',
    path: '/workflows/:id/deactivate',
    summary: 'Stop a workflow from starting. Executions that have begun go on',
    handle: async ({ params }, work) => shown(savedRow(work, await activate(work, params.id, undefined))),
  }),

  query({
    path: '/workflows',
    summary: 'List workflows, rules among them',
    permission: 'fw.workflows.view',
    query: Searching,
    response: Page({ workflows: Type.Array(WorkflowResponse) }),
    async handle({ query }, db) {
      const { rows, counts } = await listDefinitions(db, { kind: 'workflow' }, query);
      return { workflows: rows.map(shown), ...counts };
    },
  }),

  query({
    path: '/workflows/:id',
    summary: 'Read a workflow',
    permission: 'fw.workflows.view',
    params: ById,
    response: WorkflowResponse,
    handle: async ({ params }, db) => shown(await findDefinition(db, 'workflow', params.id, 'RULE_NOT_FOUND')),
  }),

  versionsRoute('workflow', '/workflows', 'fw.workflows.view', 'RULE_NOT_FOUND'),

  route({
    method: 'GET',
    path: '/operations',
    summary: 'List the routes that your workflows can use as commands or as query tables',
    permission: 'fw.workflows.view',
    response: Shape({
      operations: Type.Array(
        Shape({
          operation: Type.String(),
          summary: Type.String(),
          path_parameters: Names,
          required_fields: Names,
          columns: Optional(Names),
        }),
      ),
    }),
    handle: async (_, { member }) => ({
      operations: [...operations().values()]
        .filter(({ permission }) => can(member, permission) || sitesAllowing(member, permission).length > 0)
        .map((each) => ({ ...each, columns: each.list?.columns })),
    }),
  }),
];

export const workflowDefinitions: Feature = {
  aggregates: workflows.aggregates,
  views: workflows.views,
  routes: [...routes, ...ruleRoutes],
};
