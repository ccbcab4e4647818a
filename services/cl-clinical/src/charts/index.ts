import {
  appointmentScheduled,
  ById,
  Choice,
  grIncidentCreated,
  Id,
  Instant,
  patientRegistered,
  pmEligibilityVerified,
  pmPatientMerged,
  Shape,
  treatmentPlanEventTriggered,
  Version,
} from '@hearth/contracts';
import {
  addMinutes,
  consumer,
  type Feature,
  knownMember,
  mention,
  notice,
  plainRows,
  recordOf,
} from '@hearth/platform';
import { Type } from 'typebox';
import { putInBasket } from '../in-basket/item.ts';
import { collection, command, react, stateView } from '../toolkit.ts';
import {
  absorb,
  assigned,
  chart,
  chartOf,
  idsOf,
  lifeEventRecorded,
  mergedAway,
  noteBooking,
  noteCoverage,
  open,
} from './chart.ts';
import { chartPermissions } from './records.ts';

const { Optional } = Type;

const PLAN_REVISION_HOURS = 48;

const chartEntity = collection(
  Shape({
    chart_id: Id,
    organization_id: Id,
    opened_at: Instant,
    clinician_id: Optional(Id),
    merged_into_id: Optional(Id),
    merged_chart_ids: Type.Array(Id),
    is_eligible: Optional(Type.Boolean({ description: 'What the payer last said of the coverage' })),
    eligibility_checked_at: Optional(Instant),
    flagged_incident_ids: Optional(
      Type.Array(Id, { description: 'Governance incidents that are still to be charted' }),
    ),
    version: Version,
  }),
  {
    type: 'cl_chart',
    label: 'Chart',
    path: '/charts',
    idField: 'chart_id',
    notFound: 'CHART_NOT_FOUND',
    permissions: chartPermissions,
    subjectOf: ({ chart_id }) => chart_id,
    table: (db) => db.charts,
    async present(rows, db) {
      const flags = await db.basket_items.findMany({
        where: { item_type: 'incident_documentation', status: 'open', chart_id: { in: rows.flatMap(idsOf) } },
        orderBy: { opened_at: 'asc' },
      });
      const flagsOf = (ids: string[]) => flags.filter(({ chart_id }) => ids.includes(chart_id));
      return plainRows(rows).map((row) => ({
        ...row,
        flagged_incident_ids: flagsOf(idsOf(row)).map(({ source_id }) => source_id),
      }));
    },
    list: { summary: 'List charts, latest first', filters: { clinician_id: Id }, orderBy: [{ opened_at: 'desc' }] },
  },
);

const reactions = [
  react(patientRegistered, async ({ payload: { patient_id, patient_identity_id = patient_id } }, work) => {
    await work.start(chart, patient_id, open, patient_identity_id);
    await mention(work, patient_id, [patient_identity_id]);
  }),

  react(pmPatientMerged, async ({ payload }, work) => {
    const merged = await work.load(chart, payload.merged_patient_id);
    const survivor = await chartOf(work, payload.survivor_patient_id);
    if (merged.merged_into_id || merged.chart_id === survivor.chart_id) return;
    await work.append(chart, merged.chart_id, mergedAway({ merged_into_id: survivor.chart_id }));
    const ids = idsOf((await work.execute(chart, survivor.chart_id, absorb, merged)).state);
    // Entries stay under the key that they were made under, so erasing any of the ids must reach them all.
    for (const id of ids) await mention(work, id, [...ids, merged.personId, survivor.personId]);
  }),

  react(appointmentScheduled, async ({ payload }, work) =>
    work.execute(chart, (await chartOf(work, payload.patient_id)).chart_id, noteBooking, payload.provider_id),
  ),

  react(pmEligibilityVerified, async ({ payload, metadata }, work) =>
    work.execute(chart, (await chartOf(work, payload.patient_id)).chart_id, noteCoverage, {
      is_eligible: payload.eligible,
      eligibility_checked_at: metadata.timestamp,
    }),
  ),

  react(grIncidentCreated, async ({ payload: { chart_id, incident_id } }, work) => {
    if (chart_id) await putInBasket(work, 'incident_documentation', { chart_id, source_id: incident_id });
  }),
];

export const charts: Feature = {
  aggregates: [chart],
  views: [stateView('charts', chart, (state) => [state])],
  entities: [chartEntity],
  consumers: [consumer('charts', reactions)],
  notices: [
    notice(treatmentPlanEventTriggered, {
      title: 'A treatment plan should be revised',
      link: '/cl/charts/{chart_id}',
      to: { roles: ['clinical_supervisor'] },
    }),
  ],
  routes: [
    chartEntity.list,
    command({
      method: 'PATCH',
      path: '/charts/:id',
      summary: 'Say whose in-basket the work on a chart goes to',
      permission: chartPermissions.update,
      params: ById,
      target: chart,
      body: Shape({ clinician_id: Id }),
      writes: chartEntity,
      response: chartEntity.Record,
      async handle({ params, body }, work) {
        await work.load(knownMember, body.clinician_id);
        return recordOf(work, await work.execute(chart, params.id, () => [assigned(body)], undefined));
      },
    }),

    command({
      method: 'POST',
      path: '/charts/:id/life-events',
      summary: 'Record a change that calls for the treatment plan to be revised within 48 hours',
      permission: chartPermissions.update,
      params: ById,
      body: Shape({ life_event_type: Choice(['hospitalization', 'move', 'loc_change', 'incarceration', 'other']) }),
      status: 201,
      response: Shape({ chart_id: Id, revision_due_at: Instant }),
      async handle({ params, body }, work) {
        const { chart_id, activePlanId: treatment_plan_id } = await chartOf(work, params.id);
        const event = lifeEventRecorded({ chart_id, ...body, event_recorded_at: work.now, treatment_plan_id });
        await work.append(chart, chart_id, event);
        const due_at = addMinutes(work.now, PLAN_REVISION_HOURS * 60);
        await putInBasket(work, 'plan_revision', { chart_id, source_id: chart_id, due_at, occasion: work.now });
        return { chart_id, revision_due_at: due_at };
      },
    }),
  ],
};
