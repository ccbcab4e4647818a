import {
  ById,
  Choice,
  Id,
  Instant,
  itTicketAnswered,
  itTicketAssigned,
  itTicketCreated,
  itTicketSlaBreached,
  itTicketStatusChanged,
  Shape,
} from '@hearth/contracts';
import { actorOf, type Feature, found, notice, plainRows, recordOf } from '@hearth/platform';
import { Type } from 'typebox';
import { severities } from '../records.ts';
import { command, eventView, query, stateView } from '../toolkit.ts';
import { checkActiveUser, openTicket, write } from './opening.ts';
import { ownRoutes } from './own-routes.ts';
import { act, allowanceFor, checkTicket, serviceLevelSettings } from './service-levels.ts';
import { Comments, CommentText, problemFields, ticketEntity } from './shapes.ts';
import { assign, commented, move, prioritize, ticket } from './ticket.ts';

const { Optional } = Type;

const onTicket = {
  method: 'POST',
  permission: 'it.tickets.update',
  params: ById,
  target: ticket,
  response: ticketEntity.Record,
} as const;

const routes = [
  ticketEntity.list,

  command({
    method: 'POST',
    path: '/tickets',
    summary: 'Open a ticket, also for someone else. Its targets count from when it was reported',
    permission: 'it.tickets.create',
    body: Shape({
      ...problemFields,
      requester_id: Optional(Id),
      asset_id: Optional(Id),
      reported_at: Optional(Instant),
    }),
    status: 201,
    writes: ticketEntity,
    response: ticketEntity.Record,
    handle: async ({ body }, work) => recordOf(work, await openTicket(work, { requester_id: actorOf(work), ...body })),
  }),

  command({
    ...onTicket,
    path: '/tickets/:id/assign',
    summary: 'Give a ticket to someone',
    body: Shape({ assigned_user_id: Id }),
    async handle({ params, body: { assigned_user_id } }, work) {
      await checkActiveUser(work, 'assigned_user_id', assigned_user_id);
      return recordOf(work, await act(work, params.id, assign, assigned_user_id));
    },
  }),

  command({
    ...onTicket,
    path: '/tickets/:id/prioritize',
    summary: "Change a ticket's priority, and so its targets",
    body: Shape({ priority: Choice(severities) }),
    handle: async ({ params, body: { priority } }, work) =>
      recordOf(
        work,
        await act(work, params.id, prioritize, { priority, allowance: await allowanceFor(work, priority) }),
      ),
  }),

  command({
    ...onTicket,
    path: '/tickets/:id/move',
    summary: 'Start on a ticket, wait for its requester, resolve it, or close it for good',
    body: Shape({ status: Choice(['in_progress', 'waiting', 'resolved', 'closed']) }),
    handle: async ({ params, body }, work) => recordOf(work, await act(work, params.id, move, body.status)),
  }),

  command({
    ...onTicket,
    path: '/tickets/:id/comments',
    summary: 'Answer the requester, or leave a note that they do not see',
    body: Shape({ text: CommentText, is_internal: Optional(Type.Boolean()) }),
    handle: async ({ params, body: { text, is_internal } }, work) =>
      recordOf(work, await write(work, params.id, { text, by: actorOf(work), kind: is_internal ? 'note' : 'answer' })),
  }),

  query({
    path: '/tickets/:id/comments',
    summary: "A ticket's comments and notes, oldest first",
    permission: 'it.tickets.view',
    params: ById,
    response: Shape({ comments: Comments }),
    async handle({ params: { id: ticket_id } }, db) {
      found(await db.tickets.findFirst({ where: { ticket_id } }), 'TICKET_NOT_FOUND');
      return {
        comments: plainRows(await db.ticket_comments.findMany({ where: { ticket_id }, orderBy: { position: 'asc' } })),
      };
    },
  }),
];

const link = '/it/tickets/{ticket_id}';
const toRequester = { link: '/it/my-tickets/{ticket_id}', to: { users: ['requester_id'] } } as const;

export const tickets: Feature = {
  aggregates: [ticket],
  views: [
    stateView('tickets', ticket, (state) => [state]),
    eventView('ticket_comments', ticket, commented, ({ data, personal, recordedAt }, { ticket_id, commentCount }) => [
      { ticket_id, position: commentCount, written_at: recordedAt, ...data, ...personal },
    ]),
  ],
  entities: [ticketEntity],
  routes: [...routes, ...ownRoutes],
  jobs: [checkTicket],
  moduleSettings: serviceLevelSettings,
  notices: [
    notice(itTicketCreated, {
      title: '{ticket_number} was opened, with {priority} priority',
      link,
      to: { permission: 'it.tickets.update' },
    }),
    notice(itTicketAssigned, { title: '{ticket_number} is yours', link, to: { users: ['assigned_to_profile_id'] } }),
    notice(itTicketAnswered, { title: 'IT wrote to you about {ticket_number}', ...toRequester }),
    notice(itTicketStatusChanged, { title: '{ticket_number} has a new status', ...toRequester }),
    notice(itTicketSlaBreached, {
      title: '{ticket_number} has missed a target',
      link,
      priority: 'high',
      to: { permission: 'it.tickets.update' },
    }),
  ],
};
