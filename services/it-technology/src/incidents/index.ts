import { ById, Choice, Id, Instant, itSecurityIncidentCreated, Label, Shape, Text, Version } from '@hearth/contracts';
import { type Feature, idsIn, mention, notice, plainRows } from '@hearth/platform';
import { Type } from 'typebox';
import { asset } from '../assets/asset.ts';
import { severities, shown } from '../records.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { contain, incident, incidentTypes, openIncident, resolve, responseStatuses } from './incident.ts';

const { Optional } = Type;

const AssetIds = Type.Array(Id, { maxItems: 200, uniqueItems: true });

const incidentEntity = collection(
  Shape({
    incident_id: Id,
    organization_id: Id,
    incident_number: Type.String(),
    incident_type: Label(incidentTypes),
    severity: Label(severities),
    response_status: Label(responseStatuses),
    involves_phi: Type.Boolean(),
    asset_ids: AssetIds,
    detected_at: Instant,
    contained_at: Optional(Instant),
    resolved_at: Optional(Instant),
    description: Optional(Text(5000)),
    resolution: Optional(Text(5000)),
    version: Version,
  }),
  {
    type: 'it_security_incident',
    label: 'Security incident',
    path: '/security-incidents',
    idField: 'incident_id',
    notFound: 'SECURITY_INCIDENT_NOT_FOUND',
    permissions: { view: 'it.security.view', update: 'it.security.update' },
    hideable: ['description', 'resolution'],
    table: (db) => db.security_incidents,
    present: plainRows,
    list: {
      summary: 'List security incidents, latest first',
      filters: { response_status: Choice(responseStatuses), severity: Choice(severities) },
      orderBy: [{ incident_number: 'desc' }],
    },
  },
);

const onIncident = {
  method: 'POST',
  permission: 'it.security.update',
  params: ById,
  target: incident,
  response: incidentEntity.Record,
} as const;

export const incidents: Feature = {
  aggregates: [incident],
  views: [stateView('security_incidents', incident, (state) => [state])],
  entities: [incidentEntity],
  notices: [
    notice(itSecurityIncidentCreated, {
      title: 'A security incident of {severity} severity was opened',
      link: '/it/security-incidents/{incident_id}',
      priority: 'high',
      to: { permission: 'it.security.update' },
    }),
  ],
  routes: [
    incidentEntity.list,

    command({
      method: 'POST',
      path: '/security-incidents',
      summary: 'Open a security incident',
      permission: 'it.security.create',
      body: Shape({
        incident_type: Choice(incidentTypes),
        severity: Choice(severities),
        description: Text(5000),
        detected_at: Optional(Instant),
        involves_phi: Optional(Type.Boolean()),
        asset_ids: Optional(AssetIds),
      }),
      status: 201,
      writes: incidentEntity,
      response: incidentEntity.Record,
      async handle({ body }, work) {
        await Promise.all((body.asset_ids ?? []).map((id) => work.load(asset, id)));
        return shown(work, await openIncident(work, body));
      },
    }),

    command({
      ...onIncident,
      path: '/security-incidents/:id/contain',
      summary: 'Record that an incident can do no further harm',
      handle: async ({ params }, work) => shown(work, await work.execute(incident, params.id, contain, undefined)),
    }),

    command({
      ...onIncident,
      path: '/security-incidents/:id/resolve',
      summary: 'Close an incident with what was found and done',
      body: Shape({ resolution: Text(5000), involves_phi: Optional(Type.Boolean()) }),
      async handle({ params: { id }, body }, work) {
        const outcome = await work.execute(incident, id, resolve, body);
        await mention(work, id, idsIn(body.resolution));
        return shown(work, outcome);
      },
    }),
  ],
};
