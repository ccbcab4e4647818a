import { eventsOf } from '../../define/event.ts';
import { boolean, int, list, oneOf, optional, timestamp, uuid } from '../../define/fields.ts';
import { key, ratio } from '../../vocabulary/values.ts';

const event = eventsOf('fw', 'fw_events');

export const formSubmitted = event(
  'form_submitted',
  'A form was handed in. For one from the public, submitted_by is its portal.',
  {
    trigger_type: oneOf('form_submitted'),
    submission_id: uuid,
    form_id: uuid,
    submitted_by: uuid,
    new_status: key,
    revision: int,
  },
  { topic: 'automation_trigger', withheld: { submission_data: 'text' } },
);

export const formUpdated = event(
  'form_updated',
  "A submission's answers or status changed.",
  {
    trigger_type: oneOf('form_updated'),
    submission_id: uuid,
    form_id: uuid,
    submitted_by: uuid,
    old_status: optional(key),
    new_status: key,
    revision: int,
    changed_fields: list(key, 200),
  },
  { topic: 'automation_trigger', withheld: { submission_data: 'text' } },
);

export const fwExternalFormSubmitted = event(
  'fw_external_form_submitted',
  'Someone without an account handed in a form through the portal.',
  {
    form_id: uuid,
    submission_id: uuid,
    portal_config_id: uuid,
    submitted_at: timestamp,
    verified: boolean,
    spam_score: optional(ratio),
  },
  { withheld: { submitted_by_email: 'contact' } },
);

export const fwFormSignatureCaptured = event(
  'fw_form_signature_captured',
  'A signature field of a form was signed.',
  {
    form_id: uuid,
    submission_id: uuid,
    field_id: uuid,
    field_key: key,
    signature_id: uuid,
    signer_user_id: optional(uuid),
  },
  { withheld: { signer_email: 'contact' } },
);

export const fwSignedDocumentGenerated = event(
  'fw_signed_document_generated',
  'A signed submission was made into a PDF.',
  { submission_id: uuid, document_id: uuid, signature_ids: list(uuid), generated_at: timestamp },
);
