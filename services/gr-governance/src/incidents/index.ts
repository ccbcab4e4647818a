import {
  ById,
  Choice,
  grIncidentCreated,
  grIncidentReportOverdue,
  Id,
  Instant,
  IsoDate,
  jurisdictionRules,
  Label,
  Line,
  Shape,
  Text,
  Version,
} from '@hearth/contracts';
import {
  actorOf,
  addMinutes,
  counter,
  type Feature,
  inUtc,
  type MemberContext,
  mention,
  notice,
  outOfRange,
  plainRows,
  readAsCaller,
  recordOf,
  todayAt,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { grades } from '../grades.ts';
import { staffMember } from '../staff/member.ts';
import { collection, command, route, stateView } from '../toolkit.ts';
import { incidentTypes } from './deadline.ts';
import { type Amendment, amend, incident, incidentSources, report, reportStatuses, resolve } from './incident.ts';
import { applyRules, openIncident, watchDeadline } from './opening.ts';
import { describeInjury } from './reactions.ts';

const { Optional } = Type;

const statuses = ['open', 'resolved'] as const;
const People = Type.Array(Id, { maxItems: 20, uniqueItems: true });
const account = {
  description: Optional(Text(10_000)),
  employee_ids: Optional(People),
  resident_profile_ids: Optional(People),
};

const incidentEntity = collection(
  Shape({
    incident_id: Id,
    organization_id: Id,
    incident_number: Type.String(),
    source: Label(incidentSources),
    source_id: Optional(Id),
    incident_type: Label(incidentTypes),
    severity: Label(grades),
    site_id: Optional(Id),
    chart_id: Optional(Id),
    ...account,
    discovered_at: Instant,
    status: Label(statuses),
    report_status: Label(reportStatuses),
    report_due_at: Optional(Instant),
    deadline_rule: Optional(Label(Object.keys(jurisdictionRules.compliance))),
    reported_at: Optional(Instant),
    reported_to: Optional(Line(200)),
    report_reference: Optional(Line(100)),
    resolution: Optional(Text(10_000)),
    resolution_date: Optional(IsoDate),
    resolved_by: Optional(Id),
    version: Version,
  }),
  {
    type: 'gr_incident',
    label: 'Incident',
    path: '/incidents',
    idField: 'incident_id',
    notFound: 'INCIDENT_REPORT_NOT_FOUND',
    permissions: { view: 'gr.incidents.read', update: 'gr.incidents.update' },
    auditsReads: true,
    table: (db) => db.incidents,
    present: plainRows,
    list: {
      summary: 'List incidents, latest first',
      filters: {
        status: Choice(statuses),
        report_status: Choice(reportStatuses),
        incident_type: Choice(incidentTypes),
        source: Choice(incidentSources),
        site_id: Id,
        chart_id: Id,
      },
      orderBy: [{ discovered_at: 'desc' }],
    },
  },
);

const checkResidents = (context: MemberContext, ids: readonly string[] = []) =>
  Promise.all(ids.map((id) => readAsCaller(context, `/rh/residents/${id}`, 'RESIDENT_NOT_FOUND')));

async function describe(work: Work, id: string, change: Amendment & { description?: string }) {
  const { employee_ids = [], resident_profile_ids = [] } = change;
  await Promise.all(employee_ids.map((each) => work.load(staffMember, each)));
  await work.execute(incident, id, amend, change);
  await mention(work, id, [...employee_ids, ...resident_profile_ids]);
  return recordOf(work, await applyRules(work, id));
}

const acting = {
  method: 'POST',
  permission: 'gr.incidents.update',
  params: ById,
  target: incident,
  response: incidentEntity.Record,
} as const;
const A_YEAR_OF_MINUTES = 366 * 24 * 60;

const routes = [
  incidentEntity.list,

  route({
    method: 'POST',
    path: '/incidents',
    summary: 'Open an incident. Name everyone whom it is about: erasing one erases its text',
    permission: 'gr.incidents.create',
    body: Shape({
      incident_type: Choice(incidentTypes),
      severity: Choice(grades),
      discovered_at: Optional(Instant),
      site_id: Optional(Id),
      chart_id: Optional(Id),
      ...account,
    }),
    status: 201,
    writes: incidentEntity,
    response: incidentEntity.Record,
    async handle({ body: { incident_type, severity, site_id, chart_id, discovered_at: given, ...told } }, context) {
      // A chart has its patient's id.
      if (chart_id) await readAsCaller(context, `/pm/patients/${chart_id}`, 'PATIENT_NOT_FOUND');
      await checkResidents(context, told.resident_profile_ids);
      return context.transact(async (work) => {
        const [incident_id, discovered_at] = [work.newId(), inUtc(given ?? work.now)];
        const refusal = outOfRange('discovered_at', discovered_at, addMinutes(work.now, -A_YEAR_OF_MINUTES), work.now);
        if (refusal) throw refusal;
        await openIncident(work, {
          incident_id,
          source: 'manual',
          incident_type,
          severity,
          site_id,
          chart_id,
          discovered_at,
        });
        return describe(work, incident_id, told);
      });
    },
  }),

  route({
    ...acting,
    method: 'PATCH',
    path: '/incidents/:id',
    summary: 'Describe an open incident, or classify it anew, which moves its deadline',
    body: Shape({ incident_type: Optional(Choice(incidentTypes)), severity: Optional(Choice(grades)), ...account }),
    writes: incidentEntity,
    async handle({ params, body }, context) {
      await checkResidents(context, body.resident_profile_ids);
      return context.transact((work) => describe(work, params.id, body));
    },
  }),

  command({
    ...acting,
    path: '/incidents/:id/report',
    summary: 'Record that the authorities were told',
    body: Shape({ reported_to: Line(200), reported_at: Optional(Instant), report_reference: Optional(Line(100)) }),
    handle: async ({ params, body }, work) => recordOf(work, await work.execute(incident, params.id, report, body)),
  }),

  command({
    ...acting,
    path: '/incidents/:id/resolve',
    summary: 'Close an incident. One with a deadline must have been reported, or be found not reportable',
    body: Shape({ resolution: Optional(Text(10_000)), is_not_reportable: Optional(Type.Boolean()) }),
    async handle({ params: { id }, body }, work) {
      const today = await todayAt(work, (await work.load(incident, id)).site_id);
      return recordOf(work, await work.execute(incident, id, resolve, { ...body, by: actorOf(work), today }));
    },
  }),
];

const urgently = {
  link: '/gr/incidents/{incident_id}',
  priority: 'high',
  to: { permission: 'gr.incidents.update' },
} as const;

export const incidents: Feature = {
  aggregates: [incident, counter],
  views: [stateView('incidents', incident, (state) => [state])],
  entities: [incidentEntity],
  routes,
  jobs: [watchDeadline, describeInjury],
  notices: [
    notice(grIncidentCreated, { title: 'An incident was opened', ...urgently }),
    notice(grIncidentReportOverdue, { title: 'An incident has missed its reporting deadline', ...urgently }),
  ],
};
