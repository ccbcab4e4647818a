import { Choice, Id, Instant, Page, paging, Shape } from '@hearth/contracts';
import { aggregate, type Feature, internal, pageOf, plain, refuse } from '@hearth/platform';
import { type TSchema, Type } from 'typebox';
import { Json, Stored } from '../shapes.ts';
import { eventView, query, route } from '../toolkit.ts';
import { Package, pack, SourceId } from './package.ts';
import { type Imported, resolutions, unpack } from './unpack.ts';

const { Optional } = Type;

const logged = internal('fw_package_imported').of<{ imported_by: string; items: Imported[] }>();
const importLog = aggregate<object>('import_log').startsWith(logged, () => ({}));

const Items = Type.Array(
  Shape({
    kind: Type.String(),
    source_id: SourceId,
    name: Type.String(),
    action: Choice(['create', 'conflict', ...resolutions]),
    target_id: Optional(Id),
    problem: Optional(Type.String()),
  }),
);

const byId = <Value>(value: TSchema) =>
  Optional(
    Type.Unsafe<Record<string, Value>>({
      type: 'object',
      maxProperties: 200,
      propertyNames: { format: 'uuid', type: 'string' },
      additionalProperties: value,
    }),
  );

/** Thrown to end a unit without its commit, which is how a dry run can be the real thing. */
class Rehearsed extends Error {
  readonly items: Imported[];
  constructor(items: Imported[]) {
    super('A dry run has ended');
    this.items = items;
  }
}

const routes = [
  route({
    method: 'POST',
    path: '/fw-workflow-export',
    summary:
      "Export a workflow's latest version, with the forms, decision tables and approval chains that it uses if you wish",
    permission: 'fw.workflows.export',
    body: Shape({ workflow_id: Id, bundle: Optional(Type.Boolean()) }),
    response: Shape({
      format_version: Type.Integer(),
      workflow: Json,
      forms: Optional(Json),
      decision_tables: Optional(Json),
      approval_chains: Optional(Json),
    }),
    handle: ({ body }, { inspect, member }) =>
      inspect((work) => pack(work, member, body.workflow_id, body.bundle ?? false)),
  }),

  route({
    method: 'POST',
    path: '/fw-workflow-import',
    summary: 'Import a package, all of it or none, or see what that would do',
    permission: 'fw.workflows.import',
    body: Shape({
      mode: Choice(['dry_run', 'apply']),
      package: Package,
      resolution: byId<(typeof resolutions)[number]>(Choice(resolutions)),
      replacements: byId<string>(Id),
    }),
    response: Shape({ success: Type.Boolean(), import_log_id: Optional(Id), items: Items }),
    async handle({ body }, context) {
      const obstacleIn = (items: Imported[]) => items.find(({ action, problem }) => action === 'conflict' || problem);
      try {
        return await context.transact(async (work) => {
          const items = await unpack(work, context, body.package, body);
          if (body.mode === 'dry_run') throw new Rehearsed(items);
          const obstacle = obstacleIn(items);
          if (obstacle)
            throw refuse(obstacle.problem ? 'INVALID_PACKAGE' : 'IMPORT_CONFLICT', { source_id: obstacle.source_id });
          const import_log_id = work.newId();
          await work.append(importLog, import_log_id, logged({ imported_by: context.member.userId, items }));
          return { success: true, import_log_id, items };
        });
      } catch (error) {
        if (!(error instanceof Rehearsed)) throw error;
        return {
          success: !obstacleIn(error.items),
          items: error.items.map((item) => ({ ...item, target_id: undefined })),
        };
      }
    },
  }),

  query({
    path: '/import-logs',
    summary: 'List imports of workflows, latest first',
    permission: 'fw.workflows.view',
    query: Shape(paging),
    response: Page({
      import_logs: Type.Array(
        Shape({ import_log_id: Id, imported_by: Id, imported_at: Instant, items: Stored(Items) }),
      ),
    }),
    async handle({ query }, db) {
      const { window, counts } = pageOf(query);
      const rows = await db.import_logs.findMany({ orderBy: { import_log_id: 'desc' }, ...window });
      return { import_logs: rows.map(plain), ...counts(await db.import_logs.count()) };
    },
  }),
];

export const transfer: Feature = {
  aggregates: [importLog],
  views: [
    eventView('import_logs', importLog, logged, ({ streamId, recordedAt, data }) => [
      { import_log_id: streamId, imported_at: recordedAt, ...data },
    ]),
  ],
  routes,
};
