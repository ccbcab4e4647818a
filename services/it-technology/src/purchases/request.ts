import {
  itPurchaseRequestApproved,
  itPurchaseRequestCancelled,
  itPurchaseRequestReceived,
  itPurchaseRequestRejected,
  itPurchaseRequestSubmitted,
  MAX_CENTS,
  type PayloadOf,
  toAmount,
} from '@hearth/contracts';
import {
  about,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  invalid,
  outOfRange,
  published,
  type Row,
  refuse,
  wrongStatus,
} from '@hearth/platform';
import type { purchase_requestsModel } from '../../prisma/generated/models.ts';

export const requestStatuses = ['submitted', 'approved', 'rejected', 'ordered', 'received', 'cancelled'] as const;

interface Wanted {
  readonly item: string;
  readonly quantity: number;
  readonly unit_cost_cents: number;
  /** Each unit of such a line becomes an asset. */
  readonly asset_type?: string;
}

export interface Request extends Row<purchase_requestsModel> {
  readonly status: (typeof requestStatuses)[number];
  readonly lines: readonly (Wanted & { readonly line_number: number; readonly received_quantity: number })[];
}

interface Draft
  extends Pick<Request, 'request_id' | 'request_number' | 'requester_id' | 'title' | 'vendor_id' | 'site_id'> {
  readonly lines: readonly Wanted[];
}

const costOf = (lines: readonly Wanted[]) => lines.reduce((sum, line) => sum + line.quantity * line.unit_cost_cents, 0);

export const drafted = internal('it_purchase_request_drafted').of<Draft>().withPersonal<{ justification?: string }>();
export const submitted = published(itPurchaseRequestSubmitted);
export const referred = internal('it_purchase_request_referred').of<{ approval_request_id: string }>();
export const approved = published(itPurchaseRequestApproved).withPersonal<{ comments?: string }>();
const turnedDown = internal('it_purchase_request_turned_down')
  .of<{ by: string }>()
  .withPersonal<{ comments?: string }>();
const rejected = published(itPurchaseRequestRejected);
export const ordered = internal('it_purchase_request_ordered').of<{
  po_id: string;
  po_number: string;
  ordered_on: string;
}>();
export const received = published(itPurchaseRequestReceived);
export const cancelled = published(itPurchaseRequestCancelled);

export const request = aggregate<Request>('purchase_request', {
  notFound: 'PURCHASE_REQUEST_NOT_FOUND',
  siteOf: (state) => state.site_id,
})
  .startsWith(drafted, ({ data, personal }) => ({
    ...data,
    ...personal,
    lines: data.lines.map((line, index) => ({ ...line, line_number: index + 1, received_quantity: 0 })),
    estimated_cost_cents: costOf(data.lines),
    status: 'submitted',
  }))
  .on(submitted)
  .on(referred, (state, { data }) => ({ ...state, ...data }))
  .on(approved, (state, { data, personal }) => ({
    ...state,
    ...personal,
    status: 'approved',
    decided_by: data.approved_by,
  }))
  .on(turnedDown, (state, { data, personal }) => ({ ...state, ...personal, status: 'rejected', decided_by: data.by }))
  .on(rejected)
  .on(ordered, (state, { data }) => ({ ...state, ...data, status: 'ordered' }))
  .on(received, (state, { data }) => {
    const lines = state.lines.map((line) => {
      const came = data.lines.find(({ line_number }) => line_number === line.line_number)?.quantity ?? 0;
      return { ...line, received_quantity: line.received_quantity + came };
    });
    return {
      ...state,
      lines,
      status: lines.every((line) => line.received_quantity === line.quantity) ? 'received' : 'ordered',
    };
  })
  .on(cancelled, (state) => ({ ...state, status: 'cancelled' }));

type RequestDecision = Decision<EventOf<typeof request>>;

const named = ({ request_id, request_number, requester_id }: Draft) => ({ request_id, request_number, requester_id });

export function submit(
  _: Request | undefined,
  { justification, ...draft }: Draft & { justification?: string },
): RequestDecision {
  const estimated_cost = costOf(draft.lines);
  if (estimated_cost > MAX_CENTS) return refuse('AMOUNT_TOO_LARGE', { field: 'lines', maximum: toAmount(MAX_CENTS) });
  return [drafted(draft, about(draft.request_id, { justification })), submitted({ ...named(draft), estimated_cost })];
}

export interface Verdict {
  readonly approved: boolean;
  readonly by: string;
  readonly comments?: string;
  /** Set when a chain of approvers gave it. */
  readonly approvalRequestId?: string;
}

export function judge(state: Request, { by, comments, ...verdict }: Verdict): RequestDecision {
  if (state.status !== 'submitted') return wrongStatus(state);
  if (verdict.approvalRequestId !== state.approval_request_id)
    return refuse('IN_APPROVAL_CHAIN', { request_id: state.approval_request_id });
  const remarks = about(state.request_id, { comments });
  if (!verdict.approved) return [turnedDown({ by }, remarks), rejected(named(state))];
  if (by === state.requester_id) return refuse('SELF_APPROVAL');
  const { estimated_cost_cents: estimated_cost, vendor_id } = state;
  return [approved({ ...named(state), estimated_cost, vendor_id, approved_by: by }, remarks)];
}

type Delivery = Omit<PayloadOf<typeof itPurchaseRequestReceived>, keyof ReturnType<typeof named>> & { today: string };

/** Only what finance has ordered can be received, so that each delivery can be matched to a bill. */
export function receive(state: Request, { today, ...delivery }: Delivery): RequestDecision {
  if (state.status !== 'ordered') return wrongStatus(state);
  if (new Set(delivery.lines.map(({ line_number }) => line_number)).size < delivery.lines.length)
    return invalid([{ field: 'lines', problem: 'names a line twice' }]);
  for (const { line_number, quantity } of delivery.lines) {
    const line = state.lines[line_number - 1];
    const maximum = line ? line.quantity - line.received_quantity : 0;
    if (quantity > maximum) return refuse('QUANTITY_TOO_LARGE', { line_number, maximum });
  }
  return (
    outOfRange('received_on', delivery.received_on, state.ordered_on ?? today, today) ?? [
      received({ ...named(state), ...delivery }),
    ]
  );
}

export const cancel = (state: Request): RequestDecision =>
  ['submitted', 'approved', 'ordered'].includes(state.status)
    ? [cancelled({ request_id: state.request_id })]
    : wrongStatus(state);
