import {
  Amount,
  ById,
  Choice,
  Id,
  IsoDate,
  itPurchaseRequestApproved,
  itPurchaseRequestReceived,
  itPurchaseRequestRejected,
  itPurchaseRequestSubmitted,
  Label,
  Line,
  PositiveAmount,
  PurchaseRequestDetails,
  Shape,
  Text,
  toAmount,
  toCents,
  Version,
} from '@hearth/contracts';
import { actorOf, consumer, type Feature, fromJson, inAmounts, knownSite, nextNumber, notice } from '@hearth/platform';
import { Type } from 'typebox';
import { assetTypes } from '../assets/asset.ts';
import { allShown, shown } from '../records.ts';
import { collection, command, serviceRoute, stateView } from '../toolkit.ts';
import { checkVendorActive, vendor } from '../vendors/vendor.ts';
import { MAX_ASSETS_PER_DELIVERY, takeDelivery } from './delivery.ts';
import { reactions } from './reactions.ts';
import { cancel, judge, request, requestStatuses, submit } from './request.ts';

const { Optional } = Type;

const MAX_LINES = 20;
const Quantity = Type.Integer({ minimum: 1, maximum: 10_000 });
const LineNumber = Type.Integer({ minimum: 1, maximum: MAX_LINES });
const heading = {
  title: Line(200),
  justification: Optional(Text(2000)),
  vendor_id: Optional(Id),
  site_id: Optional(Id),
};
const wanted = { item: Line(200), quantity: Quantity, unit_cost: PositiveAmount };
const Lines = Type.Array(
  Shape({
    line_number: LineNumber,
    ...wanted,
    asset_type: Optional(Label(assetTypes)),
    received_quantity: Type.Integer(),
  }),
);

const requestEntity = collection(
  Shape({
    request_id: Id,
    organization_id: Id,
    request_number: Type.String(),
    ...heading,
    lines: Lines,
    estimated_cost: Amount,
    status: Label(requestStatuses),
    requester_id: Id,
    approval_request_id: Optional(Id),
    decided_by: Optional(Id),
    comments: Optional(Text(2000)),
    po_id: Optional(Id),
    po_number: Optional(Type.String()),
    version: Version,
  }),
  {
    type: 'it_purchase_request',
    label: 'IT purchase request',
    path: '/purchase-requests',
    idField: 'request_id',
    notFound: 'PURCHASE_REQUEST_NOT_FOUND',
    permissions: { view: 'it.purchase_requests.view', update: 'it.purchase_requests.update' },
    table: (db) => db.purchase_requests,
    present: (rows) => allShown(rows).map((row) => ({ ...row, lines: fromJson(Lines, row.lines) })),
    list: {
      summary: 'List purchase requests, latest first',
      filters: { status: Choice(requestStatuses), vendor_id: Id },
      orderBy: [{ request_number: 'desc' }],
    },
  },
);

const onRequest = { method: 'POST', params: ById, target: request, response: requestEntity.Record } as const;

const routes = [
  requestEntity.list,

  command({
    method: 'POST',
    path: '/purchase-requests',
    summary: 'Ask to buy equipment or software. Each unit of a line with an asset type will become an asset',
    permission: 'it.purchase_requests.create',
    body: Shape({
      ...heading,
      lines: Type.Array(Shape({ ...wanted, asset_type: Optional(Choice(assetTypes)) }), {
        minItems: 1,
        maxItems: MAX_LINES,
      }),
    }),
    status: 201,
    writes: requestEntity,
    response: requestEntity.Record,
    async handle({ body }, work) {
      await checkVendorActive(work, body.vendor_id);
      if (body.site_id) await work.load(knownSite, body.site_id);
      const lines = body.lines.map(({ unit_cost, ...line }) => ({ ...line, unit_cost_cents: toCents(unit_cost) }));
      const names = {
        request_id: work.newId(),
        request_number: await nextNumber(work, 'PR'),
        requester_id: actorOf(work),
      };
      return shown(work, await work.start(request, names.request_id, submit, { ...body, ...names, lines }));
    },
  }),

  command({
    ...onRequest,
    path: '/purchase-requests/:id/approve',
    summary: 'Approve or reject a purchase request. Finance then orders it',
    permission: 'it.purchase_requests.approve',
    body: Shape({ approved: Type.Boolean(), comments: Optional(Text(2000)) }),
    handle: async ({ params, body }, work) =>
      shown(work, await work.execute(request, params.id, judge, { ...body, by: actorOf(work) })),
  }),

  command({
    ...onRequest,
    path: '/purchase-requests/:id/receive',
    summary: 'Check a delivery in, by default of all that is still to come',
    permission: 'it.purchase_requests.receive',
    body: Shape({
      received_on: Optional(IsoDate),
      lines: Optional(
        Type.Array(
          Shape({
            line_number: LineNumber,
            quantity: Quantity,
            serial_numbers: Optional(Type.Array(Line(100), { maxItems: MAX_ASSETS_PER_DELIVERY })),
          }),
          { minItems: 1, maxItems: MAX_LINES },
        ),
      ),
    }),
    handle: async ({ params, body }, work) => shown(work, await takeDelivery(work, params.id, body)),
  }),

  command({
    ...onRequest,
    path: '/purchase-requests/:id/cancel',
    summary: 'Call off what has not come of a purchase',
    permission: 'it.purchase_requests.update',
    handle: async ({ params }, work) => shown(work, await work.execute(request, params.id, cancel, undefined)),
  }),

  serviceRoute({
    method: 'GET',
    path: '/service/purchase-requests/:id',
    summary: 'What finance needs in order to place an order',
    callers: ['fa'],
    params: ById,
    response: PurchaseRequestDetails,
    handle: ({ params }, { inspect }) =>
      inspect(async ({ load }) => {
        const { vendor_id, site_id, lines } = await load(request, params.id);
        return {
          finance_vendor_id: vendor_id && (await load(vendor, vendor_id)).finance_vendor_id,
          site_id,
          lines: lines.map(({ item, quantity, unit_cost_cents, asset_type }) => ({
            item,
            quantity,
            unit_cost: toAmount(unit_cost_cents),
            is_equipment: asset_type !== undefined,
          })),
        };
      }),
  }),
];

const link = '/it/purchase-requests/{request_id}';
const toRequester = { link, to: { users: ['requester_id'] } } as const;

export const purchases: Feature = {
  aggregates: [request],
  views: [stateView('purchase_requests', request, (state) => [{ ...state, lines: inAmounts(state.lines) }])],
  entities: [requestEntity],
  routes,
  consumers: [consumer('purchases', reactions)],
  notices: [
    notice(itPurchaseRequestSubmitted, {
      title: '{request_number} awaits approval',
      link,
      to: { permission: 'it.purchase_requests.approve' },
    }),
    notice(itPurchaseRequestApproved, { title: '{request_number} was approved', ...toRequester }),
    notice(itPurchaseRequestRejected, { title: '{request_number} was rejected', ...toRequester }),
    notice(itPurchaseRequestReceived, { title: 'Goods came for {request_number}', ...toRequester }),
  ],
};
