import { Choice, clIncidentReported, Id, Instant, Label, Shape, Text, tellsOfSubstanceUse } from '@hearth/contracts';
import { actorOf, type Feature, jurisdictionOf, notice, plain, timeZoneOf } from '@hearth/platform';
import { Type } from 'typebox';
import { chartOf } from '../charts/chart.ts';
import { pastInstant, sealed } from '../charts/entry.ts';
import { chartRecords, entryFields, entryRecord, onChart, Prose } from '../charts/records.ts';
import { putInBasket, takeFromBasket } from '../in-basket/item.ts';
import { raise } from '../notifications/dispatch.ts';
import { command, stateView, timer } from '../toolkit.ts';
import {
  dismiss,
  documented,
  incident,
  incidentSeverities,
  incidentStatuses,
  incidentTypes,
  report,
  reportDueAt,
} from './incident.ts';

const { Optional } = Type;

export const incidentPermissions = { view: 'cl.incidents.view', update: 'cl.incidents.update' } as const;

const { entity, list, creating, changing } = chartRecords(
  Shape({
    clinical_incident_id: Id,
    ...entryFields,
    site_id: Optional(Id),
    incident_type: Label(incidentTypes),
    severity: Label(incidentSeverities),
    occurred_at: Instant,
    description: Optional(Text(10_000)),
    status: Label(incidentStatuses),
    report_due_at: Instant,
    reported_to_state_at: Optional(Instant),
  }),
  {
    type: 'cl_incident',
    label: 'Clinical incident',
    path: '/incidents',
    idField: 'clinical_incident_id',
    notFound: 'CLINICAL_INCIDENT_NOT_FOUND',
    permissions: incidentPermissions,
    category: 'notes',
    table: (db) => db.incidents,
    present: (row) => plain(row),
    filters: { status: Choice(incidentStatuses) },
  },
);

const checkReport = timer<{ id: string }>('check_state_report', async ({ id }, work) => {
  const { status, chart_id } = await work.load(incident, id);
  if (status === 'open') raise(work, 'state_report_overdue', { chart_id, source_record_id: id });
});

export const incidents: Feature = {
  aggregates: [incident],
  views: [stateView('incidents', incident, (state) => [state])],
  entities: [entity],
  jobs: [checkReport],
  notices: [
    notice(clIncidentReported, {
      title: 'A clinical incident was reported to the state',
      link: '/cl/incidents',
      to: { roles: ['org_admin', 'medical_director'] },
    }),
  ],
  routes: [
    list,
    command({
      ...creating,
      summary: "Document an incident. The jurisdiction sets the deadline for the state's report",
      body: Shape({
        ...onChart,
        site_id: Optional(Id),
        incident_type: Choice(incidentTypes),
        severity: Choice(incidentSeverities),
        occurred_at: Instant,
        description: Prose(10_000),
      }),
      async handle({ body: { description, is_protected, ...body } }, work) {
        const [{ chart_id }, id] = [await chartOf(work, body.chart_id), work.newId()];
        const occurred_at = pastInstant('occurred_at', body.occurred_at, work.now);
        const [timeZone, rules] = [await timeZoneOf(work, body.site_id), await jurisdictionOf(work, body.site_id)];
        const report_due_at = reportDueAt(body.incident_type, occurred_at, timeZone, rules);
        await putInBasket(work, 'state_report', { chart_id, source_id: id, due_at: report_due_at });
        work.schedule(checkReport, { id }, report_due_at);
        const details = sealed({ chart_id }, { description }, is_protected || tellsOfSubstanceUse(description));
        return entryRecord(
          work,
          await work.append(incident, id, documented({ ...body, chart_id, occurred_at, report_due_at }, details)),
        );
      },
    }),

    command({
      ...changing,
      path: '/incidents/:id/report',
      summary: 'Record that the state has been told',
      target: incident,
      body: Shape({ reported_to_state_at: Optional(Instant) }),
      async handle({ params: { id }, body }, work) {
        const { occurred_at } = await work.load(incident, id);
        const at = pastInstant('reported_to_state_at', body.reported_to_state_at ?? work.now, work.now, occurred_at);
        await takeFromBasket(work, 'state_report', id);
        return entryRecord(work, await work.execute(incident, id, report, { at, by: actorOf(work) }));
      },
    }),

    command({
      ...changing,
      path: '/incidents/:id/dismiss',
      summary: 'Record that an incident of the type "other" needs no report',
      target: incident,
      body: Shape({}),
      async handle({ params: { id } }, work) {
        await takeFromBasket(work, 'state_report', id);
        return entryRecord(work, await work.execute(incident, id, dismiss, undefined));
      },
    }),
  ],
};
