import { ById, Page, paging, Shape } from '@hearth/contracts';
import { actorOf, found, pageOf, plain, plainRows, recordOf, refuse } from '@hearth/platform';
import { Type } from 'typebox';
import { command, route } from '../toolkit.ts';
import { openTicket, write } from './opening.ts';
import { Comments, CommentText, problemFields, ticketEntity } from './shapes.ts';
import { ticket } from './ticket.ts';

/** For every member, about the tickets that they asked for. Another's does not exist for them. */
export const ownRoutes = [
  route({
    method: 'GET',
    path: '/my-tickets',
    summary: 'List the tickets that you asked for',
    permission: 'it.self.view',
    query: Shape(paging),
    response: Page({ tickets: Type.Array(ticketEntity.Record) }),
    handle: ({ query }, { read, member }) =>
      read(async (db) => {
        const [where, { window, counts }] = [{ requester_id: member.userId }, pageOf(query)];
        const rows = await db.tickets.findMany({ where, orderBy: { ticket_number: 'desc' }, ...window });
        return { tickets: plainRows(rows), ...counts(await db.tickets.count({ where })) };
      }),
  }),

  route({
    method: 'GET',
    path: '/my-tickets/:id',
    summary: "Read a ticket of yours and its comments, without IT's own notes",
    permission: 'it.self.view',
    params: ById,
    response: Shape({ ticket: ticketEntity.Record, comments: Comments }),
    handle: ({ params: { id: ticket_id } }, { read, member }) =>
      read(async (db) => ({
        ticket: plain(
          found(await db.tickets.findFirst({ where: { ticket_id, requester_id: member.userId } }), 'TICKET_NOT_FOUND'),
        ),
        comments: plainRows(
          await db.ticket_comments.findMany({ where: { ticket_id, is_internal: false }, orderBy: { position: 'asc' } }),
        ),
      })),
  }),

  command({
    method: 'POST',
    path: '/my-tickets',
    summary: 'Ask IT for help',
    permission: 'it.self.create',
    body: Shape(problemFields),
    status: 201,
    writes: ticketEntity,
    response: ticketEntity.Record,
    handle: async ({ body }, work) => recordOf(work, await openTicket(work, { ...body, requester_id: actorOf(work) })),
  }),

  command({
    method: 'POST',
    path: '/my-tickets/:id/reply',
    summary: 'Write to IT about a ticket of yours. One that is waiting or resolved is taken up again',
    permission: 'it.self.update',
    params: ById,
    body: Shape({ text: CommentText }),
    response: ticketEntity.Record,
    async handle({ params: { id }, body: { text } }, work) {
      const by = actorOf(work);
      if ((await work.load(ticket, id)).requester_id !== by) throw refuse('TICKET_NOT_FOUND');
      return recordOf(work, await write(work, id, { text, by, kind: 'reply' }));
    },
  }),
];
