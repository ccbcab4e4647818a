import { jurisdictionOf, mention, nextNumber, timeZoneOf, type Work } from '@hearth/platform';
import { timer } from '../toolkit.ts';
import { deadlineOf } from './deadline.ts';
import { created, type Facts, incident, opened, setDeadline, watch } from './incident.ts';

export const watchDeadline = timer<{ id: string }>('watch_incident', ({ id }, { execute }) =>
  execute(incident, id, watch, undefined),
);

/** Gives an unreported incident the deadline that its kind has at its site now. */
export async function applyRules(work: Work, id: string) {
  const state = await work.load(incident, id);
  const { compliance } = await jurisdictionOf(work, state.site_id);
  const deadline = deadlineOf(state, compliance, await timeZoneOf(work, state.site_id));
  const outcome = await work.execute(incident, id, setDeadline, deadline);
  if (outcome.events.length > 0 && deadline.report_due_at) work.schedule(watchDeadline, { id }, deadline.report_due_at);
  return outcome;
}

/** Its text is sealed under its own id, and goes when anyone whom it is about is erased. */
export async function openIncident(work: Work, facts: Facts): Promise<void> {
  const { incident_id, chart_id, incident_type } = facts;
  const incident_number = await nextNumber(work, 'INC');
  await work.append(
    incident,
    incident_id,
    opened({ ...facts, incident_number }),
    created({ incident_id, chart_id, incident_type }),
  );
  await mention(work, incident_id, chart_id ? [chart_id] : []);
  await applyRules(work, incident_id);
}
