import { fwApprovalCompleted, fwApprovalSubmitted, purchaseOrderApproved } from '@hearth/contracts';
import { dayIn, known, timeZoneOf } from '@hearth/platform';
import { react } from '../toolkit.ts';
import { judge, ordered, referred, request } from './request.ts';

export const reactions = [
  react(fwApprovalSubmitted, async ({ payload: { source_id, request_id } }, { find, append }) => {
    const state = await find(request, source_id);
    if (state?.status === 'submitted' && state.approval_request_id !== request_id)
      await append(request, source_id, referred({ approval_request_id: request_id }));
  }),

  react(fwApprovalCompleted, async ({ payload: { source_id, request_id, decision, completed_by } }, work) => {
    const state = await work.find(request, source_id);
    if (state?.status !== 'submitted' || state.approval_request_id !== request_id) return;
    const verdict = { approved: known(decision) === 'approved', by: completed_by, approvalRequestId: request_id };
    await work.execute(request, source_id, judge, verdict);
  }),

  react(purchaseOrderApproved, async ({ payload: { requisition_id: id, po_id, po_number, approved_at } }, work) => {
    if (!id || (await work.load(request, id)).status !== 'approved') return;
    const ordered_on = dayIn(await timeZoneOf(work, undefined), approved_at);
    await work.append(request, id, ordered({ po_id, po_number, ordered_on }));
  }),
];
