import { eventsOf } from '../../define/event.ts';
import { boolean, date, optional, timestamp, uuid } from '../../define/fields.ts';
import { key } from '../../vocabulary/values.ts';

const event = eventsOf('gr', 'gr_events');

export const grIncidentCreated = event(
  'gr_incident_created',
  'An incident report was opened.',
  { incident_id: uuid, chart_id: optional(uuid), incident_type: optional(key) },
  { aliases: ['incident_created'] },
);

export const grIncidentReportOverdue = event(
  'gr_incident_report_overdue',
  'An incident has not been reported to the authorities by its deadline.',
  { incident_id: uuid, due_at: timestamp },
);

export const incidentResolved = event('incident_resolved', 'An incident report was closed.', {
  incident_id: uuid,
  resolution_date: date,
  resolved_by: uuid,
});

export const grWhistleblowerReportSubmitted = event(
  'gr_whistleblower_report_submitted',
  'Someone reported wrongdoing. The payload never says who.',
  { report_id: uuid, category: key, is_anonymous: boolean },
);
