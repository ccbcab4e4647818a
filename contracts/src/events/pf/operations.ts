import { eventsOf } from '../../define/event.ts';
import { code, int, list, oneOf, optional, timestamp, uuid } from '../../define/fields.ts';
import { meteredResources } from '../../vocabulary/quotas.ts';
import { key, slug, tag } from '../../vocabulary/values.ts';

const event = eventsOf('pf', 'domain_events');

const service = code(/^[a-z]{2,8}$/, 8);

export const pfErasureRequested = event(
  'pf_erasure_requested',
  'A person is to be erased. Every service does so, and so should an integrator that keeps details under this id.',
  { subject_id: uuid },
  // That topic keeps everything, so a service that is restored from an older backup erases them again.
  { topic: 'org_data_changes' },
);

export const pfErasureConfirmed = event(
  'pf_erasure_confirmed',
  "A service has destroyed a person's key. Every service publishes this.",
  { subject_id: uuid, service, stream_count: int, erased_at: timestamp },
);

export const pfDeadLetterRecorded = event(
  'pf_dead_letter_recorded',
  "A consumer gave up on an event. The depth counts the organization's dead letters in that service. Every service publishes this.",
  {
    dead_letter_id: uuid,
    service,
    consumer: code(/^[a-z][a-z0-9_]*$/, 64),
    failed_event_id: optional(uuid),
    error_code: code(/^\w+$/, 64),
    depth: int,
  },
);

const route = code(/^[A-Z]+ \/[A-Za-z0-9_{}$./-]+$/, 200);

export const pfAccessDenied = event(
  'pf_access_denied',
  'A signed-in caller was refused for want of a right. Every service publishes this.',
  { route, permission: slug, error_code: tag },
);

export const pfRecordsRead = event(
  'pf_records_read',
  'Someone read records whose every reading is audited. Every service publishes this.',
  { route, record_ids: list(uuid, 5000) },
);

export const pfRecordChanged = event(
  'pf_record_changed',
  'Someone edited fields of a record, built-in or custom. Every service publishes this.',
  { entity_type: key, entity_id: uuid, changed_fields: list(slug, 300) },
  { withheld: { values: 'text' } },
);

export const pfUsageReported = event(
  'pf_usage_reported',
  'An organization used something that it has a quota for. Every service publishes this.',
  { resource_type: oneOf(...meteredResources), amount: int },
);
