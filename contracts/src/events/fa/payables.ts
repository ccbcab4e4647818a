import { eventsOf } from '../../define/event.ts';
import { boolean, code, date, list, money, oneOf, optional, record, timestamp, uuid } from '../../define/fields.ts';
import { vendorPaymentMethods } from '../../vocabulary/finance.ts';
import { ratio, serial } from '../../vocabulary/values.ts';

const event = eventsOf('fa', 'fa_events');

const form1099 = code(/^1099-(MISC|NEC)$/, 9);

export const faVendorActivated = event(
  'fa.vendor.activated',
  'A vendor may now be ordered from and paid.',
  {
    vendor_id: uuid,
    created_by_user_id: uuid,
    classification: optional(form1099),
    has_portal_invite: boolean,
    is_active: boolean,
  },
  { aliases: ['vendor_activated'], withheld: { notes: 'text' } },
);

export const faPurchaseOrderSubmitted = event('fa_purchase_order_submitted', 'A purchase order awaits approval.', {
  po_id: uuid,
  po_number: serial,
  vendor_id: uuid,
  po_total: money,
  submitted_by: uuid,
});

export const purchaseOrderApproved = event(
  'purchase_order_approved',
  'A purchase order may be sent to its vendor.',
  {
    po_id: uuid,
    po_number: serial,
    vendor_id: uuid,
    po_total: money,
    approved_by: uuid,
    approved_at: timestamp,
    requisition_id: optional(uuid),
  },
  { version: 2 },
);

export const goodsReceived = event('goods_received', 'A delivery was checked in against a purchase order.', {
  receipt_id: uuid,
  receipt_number: serial,
  po_id: uuid,
  po_number: serial,
  receipt_date: date,
  received_by: uuid,
});

export const faBillScanCompleted = event('fa_bill_scan_completed', 'A scanned bill was read.', {
  scan_id: uuid,
  vendor_bill_id: optional(uuid),
  confidence_score: ratio,
});

export const faBillDuplicateFlagged = event(
  'fa_bill_duplicate_flagged',
  'A bill looks like one that is already on file.',
  { vendor_bill_id: uuid, suspected_duplicate_of_id: uuid, match_score: ratio, log_id: uuid },
  { withheld: { match_reason: 'text' } },
);

export const faVendorBillSubmitted = event('fa_vendor_bill_submitted', "A vendor's bill awaits approval.", {
  bill_id: uuid,
  vendor_id: uuid,
  po_id: optional(uuid),
  total_amount: money,
  due_date: date,
  submitted_by: uuid,
});

export const vendorBillApproved = event(
  'vendor_bill_approved',
  "A vendor's bill may be paid.",
  {
    bill_id: uuid,
    vendor_id: uuid,
    total_amount: money,
    due_date: date,
    approved_by: uuid,
    approved_at: timestamp,
    approval_workflow_id: optional(uuid),
  },
  { withheld: { bill_number: 'number', vendor_name: 'text' } },
);

export const paymentProcessed = event(
  'payment_processed',
  'A vendor was paid for these bills.',
  {
    payment_id: uuid,
    payment_number: serial,
    vendor_id: uuid,
    payment_amount: money,
    payment_date: date,
    payment_method: oneOf(...vendorPaymentMethods),
    bank_account_id: uuid,
    applied_bills: list(record({ bill_id: uuid, amount_applied: money })),
    processed_by: uuid,
    processed_at: timestamp,
  },
  { withheld: { check_number: 'number' } },
);

export const tax1099Generated = event('tax_1099_generated', "A vendor's Form 1099 is ready.", {
  tax_year_id: uuid,
  vendor_id: uuid,
  form_type: form1099,
  generated_at: timestamp,
});
