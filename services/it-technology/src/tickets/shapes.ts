import { Choice, Id, Instant, Label, Line, Shape, Text, Version } from '@hearth/contracts';
import { plainRows } from '@hearth/platform';
import { Type } from 'typebox';
import { severities } from '../records.ts';
import { collection } from '../toolkit.ts';
import { categories, ticketStatuses } from './ticket.ts';

const { Optional } = Type;

export const ticketEntity = collection(
  Shape({
    ticket_id: Id,
    organization_id: Id,
    ticket_number: Type.String(),
    subject: Optional(Line(200)),
    description: Optional(Text(5000)),
    category: Label(categories),
    priority: Label(severities),
    status: Label(ticketStatuses),
    requester_id: Id,
    assigned_user_id: Optional(Id),
    asset_id: Optional(Id),
    reported_at: Instant,
    response_due_at: Instant,
    resolution_due_at: Instant,
    responded_at: Optional(Instant),
    resolved_at: Optional(Instant),
    is_response_breached: Type.Boolean(),
    is_resolution_breached: Type.Boolean(),
    version: Version,
  }),
  {
    type: 'it_ticket',
    label: 'Ticket',
    path: '/tickets',
    idField: 'ticket_id',
    notFound: 'TICKET_NOT_FOUND',
    permissions: { view: 'it.tickets.view', update: 'it.tickets.update' },
    table: (db) => db.tickets,
    present: plainRows,
    list: {
      summary: 'List tickets, latest first',
      filters: {
        status: Choice(ticketStatuses),
        priority: Choice(severities),
        category: Choice(categories),
        assigned_user_id: Id,
        asset_id: Id,
      },
      search: ['ticket_number', 'subject'],
      orderBy: [{ ticket_number: 'desc' }],
    },
  },
);

export const problemFields = {
  subject: Line(200),
  description: Optional(Text(5000)),
  category: Choice(categories),
  priority: Optional(Choice(severities)),
};

export const CommentText = Type.String({ minLength: 1, maxLength: 5000 });

export const Comments = Type.Array(
  Shape({ written_by: Id, written_at: Instant, is_internal: Type.Boolean(), text: Optional(Text(5000)) }),
);
