import {
  ById,
  Choice,
  Id,
  Instant,
  Label,
  Page,
  paging,
  pmAuthExpiring,
  priorAuthReceived,
  priorAuthRequired,
  Shape,
  Version,
} from '@hearth/contracts';
import { consumer, type Feature, knownMember, pageOf, plainRows, recordOf, refuse } from '@hearth/platform';
import { Type } from 'typebox';
import { command, react, route, stateView } from '../toolkit.ts';
import { basketItem, complete, itemTypes, putInBasket, reassigned, takeFromBasket } from './item.ts';

const { Optional } = Type;

const statuses = ['open', 'done'] as const;

const Item = Shape({
  basket_item_id: Id,
  organization_id: Id,
  item_type: Label(itemTypes),
  chart_id: Id,
  source_id: Id,
  assigned_user_id: Optional(Id),
  opened_at: Instant,
  due_at: Optional(Instant),
  status: Label(statuses),
  completed_at: Optional(Instant),
  completed_by: Optional(Id),
  version: Version,
});

const ofItem = {
  method: 'POST',
  permission: 'cl.in_basket.update',
  params: ById,
  target: basketItem,
  response: Item,
} as const;

const authorizations = [
  react(priorAuthRequired, ({ payload }, work) =>
    putInBasket(work, 'authorization_required', {
      chart_id: payload.patient_id,
      source_id: payload.prior_authorization_id,
    }),
  ),
  react(priorAuthReceived, async ({ payload: { patient_id, prior_authorization_id: source_id, status } }, work) => {
    await takeFromBasket(work, 'authorization_required', source_id);
    await putInBasket(work, 'authorization_answered', { chart_id: patient_id, source_id, occasion: status });
  }),
  react(pmAuthExpiring, ({ payload: { patient_id, authorization_id, expiration_date } }, work) =>
    putInBasket(work, 'authorization_expiring', {
      chart_id: patient_id,
      source_id: authorization_id,
      occasion: expiration_date,
    }),
  ),
];

export const inBasket: Feature = {
  aggregates: [basketItem],
  views: [stateView('basket_items', basketItem, (state) => [state])],
  consumers: [consumer('authorizations', authorizations)],
  routes: [
    route({
      method: 'GET',
      path: '/basket-items',
      summary: "List open work, oldest first: yours and nobody's, unless you ask for everyone's",
      permission: 'cl.in_basket.view',
      query: Shape({
        status: Optional(Choice(statuses)),
        item_type: Optional(Choice(itemTypes)),
        chart_id: Optional(Id),
        whose: Optional(Choice(['mine', 'everyone'])),
        ...paging,
      }),
      response: Page({ basket_items: Type.Array(Item) }),
      handle: ({ query: { status = 'open', item_type, chart_id, whose, ...page } }, { read, member }) =>
        read(async (db) => {
          const mine = { OR: [{ assigned_user_id: member.userId }, { assigned_user_id: null }] };
          const where = { status, item_type, chart_id, ...(whose !== 'everyone' && mine) };
          const { window, counts } = pageOf(page);
          const rows = await db.basket_items.findMany({
            where,
            orderBy: [{ opened_at: 'asc' }, { basket_item_id: 'asc' }],
            ...window,
          });
          return { basket_items: plainRows(rows), ...counts(await db.basket_items.count({ where })) };
        }),
    }),

    command({
      ...ofItem,
      path: '/basket-items/:id/complete',
      summary: "Mark an item as done. An incident's item takes its flag off the chart",
      body: Shape({}),
      handle: async ({ params }, work) =>
        recordOf(work, await work.execute(basketItem, params.id, complete, undefined)),
    }),

    command({
      ...ofItem,
      path: '/basket-items/:id/assign',
      summary: 'Hand an item to someone',
      body: Shape({ assigned_user_id: Id }),
      async handle({ params, body }, work) {
        await work.load(knownMember, body.assigned_user_id);
        const outcome = await work.execute(
          basketItem,
          params.id,
          ({ status }) => (status === 'open' ? [reassigned(body)] : refuse('CHART_ENTRY_CLOSED')),
          undefined,
        );
        return recordOf(work, outcome);
      },
    }),
  ],
};
