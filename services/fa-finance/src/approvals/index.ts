import { fwApprovalCompleted, fwApprovalSubmitted } from '@hearth/contracts';
import { consumer, type Feature, known } from '@hearth/platform';
import { decideBudget } from '../budgets/approval.ts';
import { budget } from '../budgets/budget.ts';
import { decideReport } from '../expenses/booking.ts';
import { expenseReport } from '../expenses/report.ts';
import { bill } from '../payables/bill.ts';
import { decideBill } from '../payables/billing.ts';
import { purchaseOrder } from '../purchasing/order.ts';
import { decideOrder } from '../purchasing/ordering.ts';
import { react } from '../toolkit.ts';
import { approvable } from './review.ts';

const documents = [
  approvable(bill, decideBill),
  approvable(purchaseOrder, decideOrder),
  approvable(expenseReport, decideReport),
  approvable(budget, decideBudget),
];

const reactions = [
  react(fwApprovalSubmitted, ({ payload }, work) =>
    Promise.all(documents.map((each) => each.refer(work, payload.source_id, payload.request_id))),
  ),

  react(fwApprovalCompleted, ({ payload }, work) => {
    const verdict = {
      requestId: payload.request_id,
      approved: known(payload.decision) === 'approved',
      by: payload.completed_by,
    };
    return Promise.all(documents.map((each) => each.hear(work, payload.source_id, verdict)));
  }),
];

export const approvals: Feature = { consumers: [consumer('approvals', reactions)] };
