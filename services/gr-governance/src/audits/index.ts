import {
  auditCreated,
  auditFindingCreated,
  ById,
  Choice,
  clIncidentReported,
  Id,
  Instant,
  IsoDate,
  Label,
  Line,
  Page,
  paging,
  Shape,
  Version,
} from '@hearth/contracts';
import {
  addDays,
  derivedId,
  type Feature,
  found,
  notice,
  pageOf,
  plainRows,
  recordOf,
  todayAt,
} from '@hearth/platform';
import { Type } from 'typebox';
import { grades } from '../grades.ts';
import { addEvidence, duty, recordCheck } from '../requirements/recording.ts';
import { checkRequirements, RequirementIds, requirement, standings } from '../requirements/requirement.ts';
import { collection, command, query, react, stateView } from '../toolkit.ts';
import { audit, auditKinds, complete, countFinding, described, finding, plan, raised, resolve } from './audit.ts';

const { Optional } = Type;

const permissions = { view: 'gr.audits.view', update: 'gr.audits.update' } as const;
const auditStatuses = ['open', 'completed'] as const;
const findingStatuses = ['open', 'resolved'] as const;
const findingTypes = ['nonconformity', 'observation'] as const;
const Prose = Type.String({ minLength: 1, maxLength: 4000 });

const auditEntity = collection(
  Shape({
    audit_id: Id,
    organization_id: Id,
    title: Line(200),
    kind: Label(auditKinds),
    scheduled_date: IsoDate,
    requirement_ids: RequirementIds,
    status: Label(auditStatuses),
    finding_count: Type.Integer(),
    summary: Optional(Prose),
    completed_at: Optional(Instant),
    version: Version,
  }),
  {
    type: 'gr_audit',
    label: 'Audit',
    path: '/audits',
    idField: 'audit_id',
    notFound: 'AUDIT_NOT_FOUND',
    permissions,
    table: (db) => db.audits,
    present: plainRows,
    list: {
      summary: 'List audits, latest first',
      filters: { status: Choice(auditStatuses), kind: Choice(auditKinds) },
      orderBy: [{ scheduled_date: 'desc' }],
    },
  },
);

const particulars = { audit_id: Id, requirement_id: Optional(Id), description: Prose, due_date: Optional(IsoDate) };

const findingEntity = collection(
  Shape({
    finding_id: Id,
    organization_id: Id,
    ...particulars,
    severity: Label(grades),
    finding_type: Label(findingTypes),
    status: Label(findingStatuses),
    resolution: Optional(Prose),
    created_at: Instant,
    version: Version,
  }),
  {
    type: 'gr_finding',
    label: 'Audit finding',
    path: '/findings',
    idField: 'finding_id',
    notFound: 'FINDING_NOT_FOUND',
    permissions,
    table: (db) => db.findings,
    present: plainRows,
    list: {
      summary: "List audits' findings, latest first",
      filters: { audit_id: Id, status: Choice(findingStatuses), severity: Choice(grades) },
      orderBy: [{ created_at: 'desc' }],
    },
  },
);

const REVIEW_WITHIN_DAYS = 30;

/** Clinical has reported this one itself, so it opens no incident here. It is reviewed, and counts against the requirement until then. */
export const reviewClinicalIncident = react(clIncidentReported, async ({ payload: { incident_id } }, work) => {
  const [id, audit_id] = [await duty(work, 'incidents'), derivedId(incident_id, 'review')];
  if (await work.find(audit, audit_id)) return;
  const scheduled_date = addDays(await todayAt(work, undefined), REVIEW_WITHIN_DAYS);
  await addEvidence(work, [id], { kind: 'clinical_incident', source_id: incident_id });
  await recordCheck(work, id, { result: 'non_compliant', cause: 'clinical_incident' });
  await work.start(audit, audit_id, plan, {
    audit_id,
    title: 'Review of a clinical incident that was reported to the state',
    kind: 'incident_review',
    scheduled_date,
    requirement_ids: [id],
  });
});

const routes = [
  auditEntity.list,
  findingEntity.list,

  command({
    method: 'POST',
    path: '/audits',
    summary: 'Plan an audit of some requirements, or with none named of all',
    permission: 'gr.audits.create',
    body: Shape({
      title: Line(200),
      kind: Choice(auditKinds),
      scheduled_date: IsoDate,
      requirement_ids: Optional(RequirementIds),
    }),
    status: 201,
    writes: auditEntity,
    response: auditEntity.Record,
    async handle({ body: { requirement_ids = [], ...details } }, work) {
      await checkRequirements(work, requirement_ids);
      const audit_id = work.newId();
      return recordOf(work, await work.start(audit, audit_id, plan, { audit_id, ...details, requirement_ids }));
    },
  }),

  query({
    path: '/audits/:id/checklist',
    summary: 'List the requirements that an audit covers, with their standing and their evidence as they are now',
    permission: permissions.view,
    params: ById,
    query: Shape(paging),
    response: Page({
      requirements: Type.Array(
        Shape({ requirement_id: Id, title: Line(200), status: Label(standings), evidence_count: Type.Integer() }),
      ),
    }),
    async handle({ params, query }, db) {
      const { requirement_ids: ids } = found(
        await db.audits.findFirst({ where: { audit_id: params.id } }),
        'AUDIT_NOT_FOUND',
      );
      const [where, { window, counts }] = [ids.length > 0 ? { requirement_id: { in: ids } } : {}, pageOf(query)];
      const rows = await db.requirements.findMany({
        where,
        orderBy: [{ title: 'asc' }, { requirement_id: 'asc' }],
        ...window,
      });
      const sums = await db.evidence.groupBy({ by: ['requirement_id'], where, _count: true });
      const countOf = new Map(sums.map((sum) => [sum.requirement_id, sum._count]));
      const requirements = rows.map((row) => ({ ...row, evidence_count: countOf.get(row.requirement_id) ?? 0 }));
      return { requirements, ...counts(await db.requirements.count({ where })) };
    },
  }),

  command({
    method: 'POST',
    path: '/audits/:id/complete',
    summary: 'Complete an audit. Its findings stay open until each is resolved',
    permission: permissions.update,
    params: ById,
    target: audit,
    body: Shape({ summary: Prose }),
    response: auditEntity.Record,
    handle: async ({ params, body }, work) =>
      recordOf(work, await work.execute(audit, params.id, complete, body.summary)),
  }),

  command({
    method: 'POST',
    path: '/findings',
    summary: 'Record what an open audit found. A nonconformity fails its requirement',
    permission: permissions.update,
    body: Shape({ ...particulars, severity: Choice(grades), finding_type: Choice(findingTypes) }),
    status: 201,
    writes: findingEntity,
    response: findingEntity.Record,
    async handle({ body }, work) {
      const { audit_id, requirement_id, severity, finding_type } = body;
      const made = { finding_id: work.newId(), created_at: work.now };
      await work.execute(audit, audit_id, countFinding, undefined);
      if (requirement_id) await work.load(requirement, requirement_id);
      if (requirement_id && finding_type === 'nonconformity')
        await recordCheck(work, requirement_id, { result: 'non_compliant', cause: 'audit_finding' });
      return recordOf(
        work,
        await work.append(
          finding,
          made.finding_id,
          described({ ...body, ...made }),
          raised({ ...made, audit_id, severity, finding_type }),
        ),
      );
    },
  }),

  command({
    method: 'POST',
    path: '/findings/:id/resolve',
    summary: 'Say how a finding was put right',
    permission: permissions.update,
    params: ById,
    target: finding,
    body: Shape({ resolution: Prose }),
    response: findingEntity.Record,
    handle: async ({ params, body }, work) =>
      recordOf(work, await work.execute(finding, params.id, resolve, body.resolution)),
  }),
];

export const audits: Feature = {
  aggregates: [audit, finding],
  views: [stateView('audits', audit, (state) => [state]), stateView('findings', finding, (state) => [state])],
  entities: [auditEntity, findingEntity],
  routes,
  notices: [
    notice(auditCreated, {
      title: 'An audit was planned',
      link: '/gr/audits/{audit_id}',
      to: { permission: permissions.update },
    }),
    notice(auditFindingCreated, {
      title: 'An audit has a finding of {severity} severity',
      link: '/gr/audits/{audit_id}',
      to: { permission: permissions.update },
    }),
  ],
};
