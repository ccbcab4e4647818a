import {
  ById,
  Choice,
  Id,
  Instant,
  IsoDate,
  itPatchDeploymentOverdue,
  itVulnerabilityDetected,
  Label,
  Line,
  Shape,
  Text,
  Version,
} from '@hearth/contracts';
import { type Feature, notice, plain, plainRows } from '@hearth/platform';
import { Type } from 'typebox';
import { assetsInUse } from '../assets/inventory.ts';
import { severities, shown } from '../records.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { deployment, deploymentStatuses, patch } from './patch.ts';
import { chasePatch, markDeployed, rollOut } from './patching.ts';
import { accept, note, vulnerability, vulnerabilityStatuses } from './vulnerability.ts';

const { Optional } = Type;

const AssetIds = Type.Array(Id, { minItems: 1, maxItems: 1000 });
const finding = {
  vulnerability_name: Line(200),
  cve_id: Optional(Type.String({ pattern: '^CVE-\\d{4}-\\d{4,}$', maxLength: 20, examples: ['CVE-2026-12345'] })),
  affected_asset_ids: AssetIds,
};
const permissions = { view: 'it.security.view', update: 'it.security.update' } as const;

const vulnerabilityEntity = collection(
  Shape({
    vulnerability_id: Id,
    organization_id: Id,
    ...finding,
    severity: Label(severities),
    exposed_asset_ids: Type.Array(Id),
    status: Label(vulnerabilityStatuses),
    detected_at: Instant,
    accepted_by: Optional(Id),
    reason: Optional(Text(2000)),
    version: Version,
  }),
  {
    type: 'it_vulnerability',
    label: 'Vulnerability',
    path: '/vulnerabilities',
    idField: 'vulnerability_id',
    notFound: 'VULNERABILITY_NOT_FOUND',
    permissions,
    table: (db) => db.vulnerabilities,
    present: plainRows,
    list: {
      summary: 'List vulnerabilities, latest first',
      filters: { status: Choice(vulnerabilityStatuses), severity: Choice(severities) },
      search: ['vulnerability_name', 'cve_id'],
      orderBy: [{ detected_at: 'desc' }],
    },
  },
);

const patchEntity = collection(
  Shape({
    patch_id: Id,
    organization_id: Id,
    patch_name: Line(200),
    vulnerability_id: Optional(Id),
    due_date: IsoDate,
    awaited_count: Type.Integer(),
    version: Version,
  }),
  {
    type: 'it_patch',
    label: 'Patch',
    path: '/patches',
    idField: 'patch_id',
    notFound: 'PATCH_NOT_FOUND',
    permissions,
    table: (db) => db.patches,
    async present(rows, db) {
      const awaited = await db.patch_deployments.groupBy({
        by: ['patch_id'],
        where: { patch_id: { in: rows.map(({ patch_id }) => patch_id) }, status: { in: ['pending', 'overdue'] } },
        _count: true,
      });
      const counts = new Map(awaited.map(({ patch_id, _count }) => [patch_id, _count]));
      return rows.map((row) => ({ ...plain(row), awaited_count: counts.get(row.patch_id) ?? 0 }));
    },
    list: { summary: 'List patches', filters: { vulnerability_id: Id }, orderBy: [{ due_date: 'desc' }] },
  },
);

const deploymentEntity = collection(
  Shape({
    deployment_id: Id,
    organization_id: Id,
    patch_id: Id,
    asset_id: Id,
    due_date: IsoDate,
    status: Label(deploymentStatuses),
    deployed_at: Optional(Instant),
    deployed_by: Optional(Id),
    version: Version,
  }),
  {
    type: 'it_patch_deployment',
    label: 'Patch deployment',
    path: '/patch-deployments',
    idField: 'deployment_id',
    notFound: 'DEPLOYMENT_NOT_FOUND',
    permissions,
    table: (db) => db.patch_deployments,
    present: plainRows,
    list: {
      summary: 'List which equipment has, or lacks, each patch',
      filters: { patch_id: Id, asset_id: Id, status: Choice(deploymentStatuses) },
      orderBy: [{ due_date: 'desc' }],
    },
  },
);

const routes = [
  vulnerabilityEntity.list,
  patchEntity.list,
  deploymentEntity.list,

  command({
    method: 'POST',
    path: '/vulnerabilities',
    summary: 'Record a weakness, and the equipment that has it',
    permission: 'it.security.create',
    body: Shape({ ...finding, severity: Choice(severities) }),
    status: 201,
    writes: vulnerabilityEntity,
    response: vulnerabilityEntity.Record,
    async handle({ body }, work) {
      const affected_asset_ids = await assetsInUse(work, 'affected_asset_ids', body.affected_asset_ids);
      const id = work.newId();
      return shown(
        work,
        await work.start(vulnerability, id, note, { ...body, vulnerability_id: id, affected_asset_ids }),
      );
    },
  }),

  command({
    method: 'POST',
    path: '/vulnerabilities/:id/accept',
    summary: 'Decide to live with a weakness, and say why',
    permission: 'it.security.accept',
    params: ById,
    target: vulnerability,
    body: Shape({ reason: Text(2000) }),
    response: vulnerabilityEntity.Record,
    handle: async ({ params, body }, work) =>
      shown(work, await work.execute(vulnerability, params.id, accept, body.reason)),
  }),

  command({
    method: 'POST',
    path: '/patches',
    summary: 'Plan a patch, by default for all that a vulnerability still exposes',
    permission: 'it.security.create',
    body: Shape({
      patch_name: Line(200),
      vulnerability_id: Optional(Id),
      asset_ids: Optional(AssetIds),
      due_date: Optional(IsoDate),
    }),
    status: 201,
    writes: patchEntity,
    response: patchEntity.Record,
    async handle({ body }, work) {
      const { outcome, assetCount } = await rollOut(work, body);
      return { ...shown(work, outcome), awaited_count: assetCount };
    },
  }),

  command({
    method: 'POST',
    path: '/patch-deployments/:id/complete',
    summary: 'Record that a patch was installed',
    permission: 'it.security.update',
    params: ById,
    target: deployment,
    response: deploymentEntity.Record,
    handle: async ({ params }, work) => shown(work, await markDeployed(work, params.id)),
  }),
];

const to = { permission: permissions.update };

export const patching: Feature = {
  aggregates: [vulnerability, patch, deployment],
  views: [
    stateView('vulnerabilities', vulnerability, (state) => [state]),
    stateView('patches', patch, (state) => [state]),
    stateView('patch_deployments', deployment, (state) => [state]),
  ],
  entities: [vulnerabilityEntity, patchEntity, deploymentEntity],
  routes,
  jobs: [chasePatch],
  notices: [
    notice(itVulnerabilityDetected, {
      title: 'A vulnerability of {severity} severity was found',
      link: '/it/vulnerabilities/{vulnerability_id}',
      priority: 'high',
      to,
    }),
    notice(itPatchDeploymentOverdue, {
      title: 'A patch is overdue',
      link: '/it/patches/{patch_id}',
      to,
      once: { per: ['patch_id'], minutes: 1440 },
    }),
  ],
};
