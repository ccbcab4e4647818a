import {
  auditFindingCreated,
  ById,
  Choice,
  complianceStatusChanged,
  grIncidentCreated,
  Id,
  Instant,
  incidentResolved,
  itVulnerabilityDetected,
  Label,
  Line,
  riskCreated,
  Shape,
  Text,
  Version,
} from '@hearth/contracts';
import { derivedId, type Feature, known, knownMember, notice, plainRows, recordOf, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { grades, isSerious } from '../grades.ts';
import { incident } from '../incidents/incident.ts';
import { requirement } from '../requirements/requirement.ts';
import { collection, command, react, stateView } from '../toolkit.ts';
import { assess, close, type Entry, raise, risk, riskSources, riskStatuses } from './risk.ts';

const { Optional } = Type;

function raiseFor({ start }: Work, source: Entry['source'], source_id: string, title: string) {
  const risk_id = derivedId(source_id, 'risk');
  return start(risk, risk_id, raise, { risk_id, source, source_id, title: title.slice(0, 200) });
}

/** Its title leaves out the kind of incident, as more people may see the register than the incidents. */
async function weighIncident(work: Work, id: string): Promise<void> {
  const { severity, incident_number } = await work.load(incident, id);
  if (isSerious(severity)) await raiseFor(work, 'incident', id, `Another incident like ${incident_number}`);
}

export const riskReactions = [
  react(grIncidentCreated, ({ payload }, work) => weighIncident(work, payload.incident_id)),
  react(incidentResolved, ({ payload }, work) => weighIncident(work, payload.incident_id)),
  react(auditFindingCreated, async ({ payload: { finding_id, severity } }, work) => {
    if (isSerious(known(severity)))
      await raiseFor(work, 'finding', finding_id, `An audit finding of ${severity} severity`);
  }),
  react(complianceStatusChanged, async ({ payload: { requirement_id: id, new_status } }, work) => {
    if (new_status === 'non_compliant')
      await raiseFor(work, 'requirement', id, `Not met: ${(await work.load(requirement, id)).title}`);
  }),
  react(itVulnerabilityDetected, ({ payload: { vulnerability_id, cve_id, severity } }, work) =>
    raiseFor(
      work,
      'vulnerability',
      vulnerability_id,
      `${cve_id ?? 'A vulnerability'} of ${known(severity)} severity in IT equipment`,
    ),
  ),
];

const Scale = Type.Integer({ minimum: 1, maximum: 5 });
const details = { title: Line(200), description: Optional(Text(4000)), owner_user_id: Optional(Id) };

const riskEntity = collection(
  Shape({
    risk_id: Id,
    organization_id: Id,
    ...details,
    source: Label(riskSources),
    source_id: Optional(Id),
    status: Label(riskStatuses),
    likelihood: Optional(Scale),
    impact: Optional(Scale),
    risk_score: Optional(Type.Integer()),
    risk_level: Optional(Label(grades)),
    mitigation: Optional(Text(4000)),
    assessed_at: Optional(Instant),
    created_at: Instant,
    version: Version,
  }),
  {
    type: 'gr_risk',
    label: 'Risk',
    path: '/risks',
    idField: 'risk_id',
    notFound: 'RISK_NOT_FOUND',
    permissions: { view: 'gr.risks.view', update: 'gr.risks.update' },
    table: (db) => db.risks,
    present: plainRows,
    list: {
      summary: 'List risks: those with no score, then the highest',
      filters: { status: Choice(riskStatuses), risk_level: Choice(grades), source: Choice(riskSources) },
      orderBy: [{ risk_score: 'desc' }],
    },
  },
);

const acting = {
  method: 'POST',
  permission: 'gr.risks.update',
  params: ById,
  target: risk,
  response: riskEntity.Record,
} as const;

export const risks: Feature = {
  aggregates: [risk],
  views: [stateView('risks', risk, (state) => [state])],
  entities: [riskEntity],
  notices: [
    notice(riskCreated, {
      title: 'A risk awaits assessment',
      link: '/gr/risks/{risk_id}',
      to: { permission: 'gr.risks.update' },
    }),
  ],
  routes: [
    riskEntity.list,
    command({
      method: 'POST',
      path: '/risks',
      summary: 'Enter a risk in the register',
      permission: 'gr.risks.create',
      body: Shape(details),
      status: 201,
      writes: riskEntity,
      response: riskEntity.Record,
      async handle({ body }, work) {
        if (body.owner_user_id) await work.load(knownMember, body.owner_user_id);
        const risk_id = work.newId();
        return recordOf(work, await work.start(risk, risk_id, raise, { risk_id, ...body, source: 'manual' }));
      },
    }),

    command({
      ...acting,
      path: '/risks/:id/assess',
      summary: 'Rate a risk, each from 1 to 5. This reopens one that is closed',
      body: Shape({ likelihood: Scale, impact: Scale, mitigation: Optional(Text(4000)), owner_user_id: Optional(Id) }),
      async handle({ params, body }, work) {
        if (body.owner_user_id) await work.load(knownMember, body.owner_user_id);
        return recordOf(work, await work.execute(risk, params.id, assess, body));
      },
    }),

    command({
      ...acting,
      path: '/risks/:id/close',
      summary: 'Close a risk that has been assessed',
      handle: async ({ params }, work) => recordOf(work, await work.execute(risk, params.id, close, undefined)),
    }),
  ],
};
