import { faBillDuplicateFlagged, faVendorBillSubmitted, paymentProcessed, vendorBillApproved } from '@hearth/contracts';
import { type Feature, notice } from '@hearth/platform';
import { minus } from '../records/arithmetic.ts';
import { eventView, stateView } from '../toolkit.ts';
import { approved, type Bill, bill, type Movement, paid, voided } from './bill.ts';
import { billEntity, billRoutes } from './bill-routes.ts';
import { priceTolerance } from './billing.ts';
import { lookalikes } from './duplicates.ts';
import { vendorPayment } from './payment.ts';
import { paymentEntity, paymentRoutes } from './payment-routes.ts';

const settled = ({ id, data }: { id: string; data: Movement }, { vendor_id, due_date }: Bill) => [
  {
    event_id: id,
    vendor_id,
    due_date,
    document_id: data.document_id,
    movement_date: data.date,
    amount_cents: minus(data.cents),
  },
];

const link = '/fa/bills/{bill_id}';

export const payables: Feature = {
  aggregates: [bill, lookalikes, vendorPayment],
  views: [
    stateView('bills', bill, ({ lines: _lines, ...row }) => [row]),
    eventView('bill_movements', bill, approved, ({ id }, state) =>
      settled({ id, data: { document_id: state.bill_id, date: state.bill_date, cents: -state.total_cents } }, state),
    ),
    eventView('bill_movements', bill, paid, settled),
    eventView('bill_movements', bill, voided, settled),
    stateView('vendor_payments', vendorPayment, ({ applied_bills: _applied_bills, ...row }) => [row]),
  ],
  entities: [billEntity, paymentEntity],
  routes: [...billRoutes, ...paymentRoutes],
  moduleSettings: [priceTolerance],
  notices: [
    notice(faVendorBillSubmitted, {
      title: 'A vendor bill awaits approval',
      link,
      to: { permission: 'fa.bills.approve' },
    }),
    notice(faBillDuplicateFlagged, {
      title: 'A bill is held, as it looks like another',
      link: '/fa/bills/{vendor_bill_id}',
      to: { permission: 'fa.bills.update' },
    }),
    notice(vendorBillApproved, {
      title: 'A bill was approved, and is due on {due_date}',
      link,
      to: { permission: 'fa.vendor_payments.create' },
    }),
    notice(paymentProcessed, {
      title: 'Vendor payment {payment_number} was recorded',
      link: '/fa/vendor-payments/{payment_id}',
      to: { roles: ['finance'] },
    }),
  ],
};
