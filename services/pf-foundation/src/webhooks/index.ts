import { ById, Choice, Id, Instant, Label, Page, paging, Shape } from '@hearth/contracts';
import { type Feature, fromJson, pageOf, plain, removed } from '@hearth/platform';
import { Type } from 'typebox';
import { command, query, stateView } from '../toolkit.ts';
import { deliver } from './deliver.ts';
import { type Delivery, delivery, deliveryQueue, deliveryStatuses, redeliver } from './delivery.ts';
import { endpoint } from './endpoint.ts';
import { endpointRoutes } from './endpoint-routes.ts';

const { Optional } = Type;

const Attempts = Type.Array(
  Shape({ attempted_at: Instant, status_code: Optional(Type.Integer()), error_code: Optional(Type.String()) }),
);

const DeliveryResponse = Shape({
  delivery_id: Id,
  endpoint_id: Id,
  event_id: Id,
  event: Type.String(),
  status: Label(deliveryStatuses),
  attempts: Attempts,
  created_at: Instant,
  next_attempt_at: Optional(Instant),
});

const rowOf = (
  { endpointId, event: { event_id, event }, status, attempts, createdAt, nextAttemptAt }: Delivery,
  delivery_id: string,
) => ({
  delivery_id,
  endpoint_id: endpointId,
  event_id,
  event,
  status,
  attempts: [...attempts],
  created_at: createdAt,
  next_attempt_at: nextAttemptAt,
});

export const webhooks: Feature = {
  aggregates: [endpoint, delivery, deliveryQueue],
  jobs: [deliver],
  views: [
    stateView('endpoints', endpoint, ({ sealed: _sealed, isDeleted, ...settings }, endpoint_id) => [
      isDeleted ? removed({ endpoint_id }) : { endpoint_id, ...settings },
    ]),
    stateView('deliveries', delivery, (state, id) => [rowOf(state, id)]),
  ],
  routes: [
    ...endpointRoutes,

    query({
      path: '/deliveries',
      summary: 'List what was sent to webhooks and channels, latest first',
      permission: 'pf.webhooks.view',
      query: Shape({ endpoint_id: Optional(Id), status: Optional(Choice(deliveryStatuses)), ...paging }),
      response: Page({ deliveries: Type.Array(DeliveryResponse) }),
      async handle({ query: { page, page_size, ...where } }, db) {
        const { window, counts } = pageOf({ page, page_size });
        const rows = await db.deliveries.findMany({
          where,
          orderBy: [{ created_at: 'desc' }, { event_id: 'desc' }],
          ...window,
        });
        return {
          deliveries: rows.map((row) => ({ ...plain(row), attempts: fromJson(Attempts, row.attempts) })),
          ...counts(await db.deliveries.count({ where })),
        };
      },
    }),

    command({
      method: 'POST',
      path: '/deliveries/:id/redelivery',
      summary: 'Send a delivered or failed event again, under the same webhook-id',
      permission: 'pf.webhooks.manage',
      params: ById,
      status: 202,
      response: DeliveryResponse,
      async handle({ params: { id } }, { execute, schedule }) {
        const { state } = await execute(delivery, id, redeliver, undefined);
        schedule(deliver, { deliveryId: id });
        return rowOf(state, id);
      },
    }),
  ],
};
