import { eventsOf } from '../../define/event.ts';
import { date, int, list, money, optional, record, uuid } from '../../define/fields.ts';
import { serial } from '../../vocabulary/values.ts';

const event = eventsOf('it', 'it_events');

export const itPurchaseRequestSubmitted = event('it_purchase_request_submitted', 'Someone asked for an IT purchase.', {
  request_id: uuid,
  request_number: serial,
  estimated_cost: money,
  requester_id: uuid,
});

export const itPurchaseRequestApproved = event('it_purchase_request_approved', 'An IT purchase may go ahead.', {
  request_id: uuid,
  request_number: serial,
  estimated_cost: money,
  vendor_id: optional(uuid),
  approved_by: uuid,
  requester_id: uuid,
});

export const itPurchaseRequestRejected = event('it_purchase_request_rejected', 'An IT purchase was turned down.', {
  request_id: uuid,
  request_number: serial,
  requester_id: uuid,
});

export const itPurchaseRequestReceived = event('it_purchase_request_received', 'Some or all of an IT purchase came.', {
  request_id: uuid,
  request_number: serial,
  requester_id: uuid,
  delivery_id: uuid,
  received_on: date,
  received_by: uuid,
  lines: list(record({ line_number: int, quantity: int }), 20),
});

export const itPurchaseRequestCancelled = event(
  'it_purchase_request_cancelled',
  'What has not come of an IT purchase is no longer wanted.',
  { request_id: uuid },
);

export const itContractExpiring = event(
  'it_contract_expiring',
  'A contract with an IT vendor ends soon.',
  { contract_id: uuid, vendor_id: uuid, expiration_date: date, days_remaining: int },
  { withheld: { vendor_name: 'text' } },
);
