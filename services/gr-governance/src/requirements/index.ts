import {
  ById,
  Choice,
  complianceStatusChanged,
  Id,
  Instant,
  IsoDate,
  Label,
  Line,
  Page,
  paging,
  Shape,
  Text,
  Version,
} from '@hearth/contracts';
import { type Feature, found, notice, pageOf, plainRows, readAsCaller, recordOf } from '@hearth/platform';
import { Type } from 'typebox';
import { collection, command, eventView, query, route, stateView } from '../toolkit.ts';
import { evidence, evidenceKinds, filed, lapse, recordCheck } from './recording.ts';
import { adopt, causes, checked, requirement, revised, standings } from './requirement.ts';

const { Optional } = Type;

const details = {
  title: Line(200),
  citation: Optional(Line(200)),
  description: Optional(Text(4000)),
  check_every_months: Optional(Type.Integer({ minimum: 1, maximum: 60 })),
};

const permissions = { view: 'gr.requirements.view', update: 'gr.requirements.update' } as const;

const requirementEntity = collection(
  Shape({
    requirement_id: Id,
    organization_id: Id,
    ...details,
    status: Label(standings),
    is_built_in: Type.Boolean(),
    checked_at: Optional(Instant),
    next_check_on: Optional(IsoDate),
    version: Version,
  }),
  {
    type: 'gr_requirement',
    label: 'Requirement',
    path: '/requirements',
    idField: 'requirement_id',
    notFound: 'REQUIREMENT_NOT_FOUND',
    permissions,
    table: (db) => db.requirements,
    present: plainRows,
    list: { summary: 'List requirements', filters: { status: Choice(standings) }, orderBy: [{ title: 'asc' }] },
  },
);

const evidenceEntity = collection(
  Shape({
    evidence_id: Id,
    organization_id: Id,
    requirement_id: Id,
    kind: Label(evidenceKinds),
    source_id: Optional(Id),
    employee_id: Optional(Id),
    document_id: Optional(Id),
    note: Optional(Text(2000)),
    recorded_at: Instant,
    version: Version,
  }),
  {
    type: 'gr_evidence',
    label: 'Evidence record',
    path: '/evidence',
    idField: 'evidence_id',
    notFound: 'EVIDENCE_NOT_FOUND',
    permissions,
    table: (db) => db.evidence,
    present: plainRows,
    list: {
      summary: 'List evidence, latest first',
      filters: { requirement_id: Id, employee_id: Id, kind: Choice(evidenceKinds) },
      orderBy: [{ recorded_at: 'desc' }],
    },
  },
);

const changing = {
  permission: permissions.update,
  params: ById,
  target: requirement,
  response: requirementEntity.Record,
} as const;

const routes = [
  requirementEntity.list,
  evidenceEntity.list,

  command({
    method: 'POST',
    path: '/requirements',
    summary: 'Add something that the organization must comply with',
    permission: 'gr.requirements.create',
    body: Shape(details),
    status: 201,
    writes: requirementEntity,
    response: requirementEntity.Record,
    async handle({ body }, work) {
      const requirement_id = work.newId();
      return recordOf(
        work,
        await work.start(requirement, requirement_id, adopt, { requirement_id, ...body, is_built_in: false }),
      );
    },
  }),

  command({
    ...changing,
    method: 'PATCH',
    path: '/requirements/:id',
    summary: 'Change a requirement. A new interval counts from its next check',
    body: Shape({ ...details, title: Optional(details.title) }),
    writes: requirementEntity,
    handle: async ({ params, body }, work) =>
      recordOf(work, await work.execute(requirement, params.id, () => [revised(body)], undefined)),
  }),

  command({
    ...changing,
    method: 'POST',
    path: '/requirements/:id/checks',
    summary: 'Record whether a requirement is met',
    body: Shape({ result: Choice(standings), note: Optional(Text(2000)) }),
    handle: async ({ params, body }, work) =>
      recordOf(work, await recordCheck(work, params.id, { ...body, cause: 'manual' })),
  }),

  query({
    path: '/requirements/:id/checks',
    summary: "List a requirement's checks, latest first",
    permission: permissions.view,
    params: ById,
    query: Shape(paging),
    response: Page({
      checks: Type.Array(
        Shape({
          check_id: Id,
          result: Label(standings),
          cause: Label(causes),
          note: Optional(Text(2000)),
          checked_by: Optional(Id),
          checked_at: Instant,
        }),
      ),
    }),
    async handle({ params, query }, db) {
      const [where, { window, counts }] = [{ requirement_id: params.id }, pageOf(query)];
      found(await db.requirements.findFirst({ where }), 'REQUIREMENT_NOT_FOUND');
      const rows = await db.checks.findMany({ where, orderBy: { version: 'desc' }, ...window });
      return { checks: plainRows(rows), ...counts(await db.checks.count({ where })) };
    },
  }),

  route({
    method: 'POST',
    path: '/evidence',
    summary: 'File evidence for a requirement. It is never changed',
    permission: permissions.update,
    body: Shape({ requirement_id: Id, note: Line(500), document_id: Optional(Id) }),
    status: 201,
    writes: evidenceEntity,
    response: evidenceEntity.Record,
    async handle({ body }, context) {
      if (body.document_id) await readAsCaller(context, `/pf/documents/${body.document_id}`, 'DOCUMENT_NOT_FOUND');
      return context.transact(async (work) => {
        await work.load(requirement, body.requirement_id);
        return recordOf(work, await work.append(evidence, work.newId(), filed({ ...body, kind: 'manual' })));
      });
    },
  }),
];

export const requirements: Feature = {
  aggregates: [requirement, evidence],
  views: [
    stateView('requirements', requirement, (state) => [state]),
    stateView('evidence', evidence, (state) => [state]),
    eventView('checks', requirement, checked, ({ streamId, data, userId, recordedAt }) => [
      { ...data, requirement_id: streamId, checked_by: userId, checked_at: recordedAt },
    ]),
  ],
  entities: [requirementEntity, evidenceEntity],
  routes,
  jobs: [lapse],
  notices: [
    notice(complianceStatusChanged, {
      title: 'A requirement is now {new_status}',
      link: '/gr/requirements/{requirement_id}',
      to: { permission: permissions.update },
    }),
  ],
};
