import { eventsOf } from '../../define/event.ts';
import { date, list, money, oneOf, optional, timestamp, uuid } from '../../define/fields.ts';
import { key, tag } from '../../vocabulary/values.ts';

const event = eventsOf('pm', 'cl_pm_events');

export const paymentPosted = event('payment_posted', 'A payment was applied to claims, for finance to book.', {
  payment_id: uuid,
  payment_type: oneOf('insurance', 'patient', 'adjustment', 'refund'),
  total_amount: money,
  posted_amount: money,
  payment_date: date,
  payer_id: optional(uuid),
  patient_id: optional(uuid),
  era_file_id: optional(uuid),
  claim_ids: list(uuid),
  claim_id: optional(uuid),
  // What the payer kept back for reasons that concern no claim. Interest that it adds is negative.
  provider_adjustment_amount: optional(money),
});

export const pmWriteOffRequested = event('pm_write_off_requested', 'A debt should be given up, if someone approves.', {
  write_off_id: uuid,
  claim_id: uuid,
  write_off_amount: money,
});

export const pmRemittanceNeedsReview = event(
  'pm_remittance_needs_review',
  'A remittance, or some of its claims, went to the work list.',
  { era_file_id: uuid },
  { topic: 'pm_events' },
);

export const writeOffApproved = event('write_off_approved', 'A debt will not be collected, for finance to book.', {
  approval_id: uuid,
  payment_id: uuid,
  write_off_amount: money,
  claim_id: optional(uuid),
  reason_code: optional(tag),
});

export const pmRcmRuleExecuted = event(
  'pm_rcm_rule_executed',
  'A billing rule acted on a claim, a denial or an account.',
  {
    rule_id: uuid,
    rule_type: key,
    action_taken: key,
    target_entity_id: uuid,
    dollar_amount: optional(money),
    executed_at: timestamp,
  },
  { topic: 'pm_events' },
);
