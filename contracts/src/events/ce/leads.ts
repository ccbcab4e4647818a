import { eventsOf } from '../../define/event.ts';
import { boolean, date, int, list, oneOf, optional, record, timestamp, uuid } from '../../define/fields.ts';
import { key } from '../../vocabulary/values.ts';

const event = eventsOf('ce', 'domain_events');

export const ceWebFormSubmitted = event(
  'ce_web_form_submitted',
  'A website form produced a contact and a lead.',
  {
    form_id: uuid,
    submission_id: uuid,
    contact_id: uuid,
    lead_id: uuid,
    assigned_user_id: optional(uuid),
    submitted_at: timestamp,
    field_count: int,
    has_phone: boolean,
    has_email: boolean,
  },
  {
    withheld: {
      form_name: 'text',
      source_url: 'text',
      utm_source: 'text',
      utm_medium: 'text',
      utm_campaign: 'text',
      custom_fields: 'text',
    },
  },
);

export const ceLeadConverted = event(
  'ce_lead_converted',
  'A lead was converted, for any kind of care.',
  {
    lead_id: uuid,
    contact_id: uuid,
    converted_by: uuid,
    converted_at: timestamp,
    conversion_type: oneOf('resident_admission', 'other'),
    lead_data: record({
      source_type: optional(key),
      referral_source_id: optional(uuid),
      partner_id: optional(uuid),
      expected_admission_date: optional(date),
    }),
    rh_fields: optional(
      record({ program_id: optional(uuid), admission_date: optional(date), referring_partner_id: optional(uuid) }),
    ),
  },
  {
    replacedBy: 'ce_lead_converted_to_resident',
    withheld: { conversion_reason: 'text', 'lead_data.source_details': 'text', 'rh_fields.admission_notes': 'text' },
  },
);

export const ceLeadConvertedToPatient = event(
  'ce_lead_converted_to_patient',
  'A lead is to be registered as a patient.',
  { lead_id: uuid, contact_id: uuid, converted_by: uuid, converted_at: timestamp },
);

export const ceLeadConvertedToResident = event(
  'ce_lead_converted_to_resident',
  'A lead is to be taken in as a resident.',
  { lead_id: uuid, contact_id: uuid, converted_by: uuid, converted_at: timestamp },
);

export const ceSuppressionCreated = event(
  'ce.suppression.created',
  'A contact must no longer be approached on these channels.',
  {
    suppression_id: uuid,
    contact_id: uuid,
    channels: list(oneOf('sms', 'email', 'phone')),
    reason: key,
    source: key,
    created_at: timestamp,
  },
);
