import {
  clNotificationSlaBreached,
  clRestraintEventDocumented,
  clSafetyPlanActivated,
  type EventMetadata,
  incidentReported,
  itSecurityIncidentCreated,
  WorkplaceIncidentDetails,
} from '@hearth/contracts';
import { about, derivedId, inUtc, known, mention, type Work } from '@hearth/platform';
import { job, react } from '../toolkit.ts';
import { amended, type Facts, incident } from './incident.ts';
import { openIncident } from './opening.ts';

type Cause = Omit<Facts, 'incident_id' | 'site_id' | 'discovered_at'> & { readonly source_id: string };

/** One incident for each record of another core, however often that record is told of. Resolves to its id if it is new. */
async function openFor(work: Work, { site_id, timestamp }: EventMetadata, cause: Cause): Promise<string | undefined> {
  const incident_id = derivedId(cause.source, cause.source_id);
  if (await work.find(incident, incident_id)) return undefined;
  await openIncident(work, { ...cause, incident_id, site_id, discovered_at: inUtc(timestamp) });
  return incident_id;
}

/** No topic says who was hurt, or how. */
export const describeInjury = job<{ id: string; sourceId: string }>(
  'describe_workplace_incident',
  async ({ id, sourceId }, { api, finish }) => {
    const { employee_id, description } = await (await api()).get<WorkplaceIncidentDetails>(
      `/hr/service/workplace-incidents/${sourceId}`,
    );
    await finish(async (work) => {
      const state = await work.load(incident, id);
      const employee_ids = [...new Set([...state.employee_ids, ...(employee_id ? [employee_id] : [])])];
      await mention(work, id, employee_ids);
      await work.append(
        incident,
        id,
        amended({ employee_ids }, state.description ? undefined : about(id, { description })),
      );
    });
  },
);

const WORKPLACE_GRADES = { minor: 'low', moderate: 'medium', serious: 'high', critical: 'critical' } as const;

export const incidentReactions = [
  react(clRestraintEventDocumented, ({ payload: { chart_id }, metadata }, work) =>
    openFor(work, metadata, {
      source: 'restraint',
      source_id: metadata.stream_id,
      incident_type: 'restraint_seclusion',
      severity: 'high',
      chart_id,
    }),
  ),

  // A plan can be put into action more than once, and each time is an incident.
  react(clSafetyPlanActivated, ({ payload: { chart_id }, metadata, event_id }, work) =>
    openFor(work, metadata, {
      source: 'safety_plan',
      source_id: event_id,
      incident_type: 'safety_plan_activation',
      severity: 'high',
      chart_id,
    }),
  ),

  // Each step of an alert's escalation can be missed, but only after the first has been.
  react(
    clNotificationSlaBreached,
    async ({ payload: { notification_id, escalation_step, chart_id, severity }, metadata }, work) => {
      if (escalation_step > 0 || known(severity) !== 'critical') return;
      await openFor(work, metadata, {
        source: 'alert',
        source_id: notification_id,
        incident_type: 'unacknowledged_alert',
        severity: 'critical',
        chart_id,
      });
    },
  ),

  react(incidentReported, async ({ payload, metadata }, work) => {
    const id = await openFor(work, metadata, {
      source: 'workplace',
      source_id: payload.incident_id,
      incident_type: ['injury', 'accident'].includes(known(payload.incident_type))
        ? 'workplace_injury'
        : 'workplace_incident',
      severity: WORKPLACE_GRADES[known(payload.severity)],
    });
    if (id) work.schedule(describeInjury, { id, sourceId: payload.incident_id });
  }),

  react(itSecurityIncidentCreated, ({ payload, metadata }, work) =>
    openFor(work, metadata, {
      source: 'security',
      source_id: payload.incident_id,
      incident_type: 'security_incident',
      severity: known(payload.severity),
    }),
  ),
];
