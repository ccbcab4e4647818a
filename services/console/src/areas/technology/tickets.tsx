import {
  Action,
  type Column,
  DetailPage,
  List,
  ListPage,
  Notice,
  Panel,
  type RowOf,
  Table,
} from '../../blocks/index.ts';
import { requester } from './shared-parts.tsx';

type Row = RowOf<'GET /it/tickets'>;

export const ticketLink = ({ ticket_id }: Row) => `/it/tickets/${ticket_id}`;
const ownLink = ({ ticket_id }: Row) => `/it/my-tickets/${ticket_id}`;
const titleOf = ({ ticket_number, subject = '' }: Row) => `${ticket_number} ${subject}`.trim();

const assignee = { field: 'assigned_user_id', label: 'Assigned to' } as const;
const resolveBy = { field: 'resolution_due_at', label: 'Resolve by' } as const;
const heading = [{ field: 'subject', isWide: true }, { field: 'ticket_number', label: 'Ticket' }, 'status'] as const;
export const ticketColumns: Column<Row>[] = [...heading, 'priority', requester, assignee, resolveBy];
const commentColumns = [
  { field: 'text', label: 'Comment', isWide: true },
  { field: 'written_by', label: 'By' },
  { field: 'written_at', label: 'When' },
] as const;

export const Tickets = () => (
  <ListPage
    of="GET /it/tickets"
    columns={ticketColumns}
    filters={['status', 'priority', 'assigned_user_id']}
    link={ticketLink}
    actions={
      <Action
        of="POST /it/tickets"
        label="Open ticket"
        isPrimary
        initial={{ priority: 'medium' }}
        fields={{
          requester_id: { picker: 'user_id', help: 'By default, you' },
          reported_at: { help: 'By default, now' },
        }}
        goTo={ticketLink}
      />
    }
  />
);

const Steps = ({ ticket }: { ticket: Row }) => (
  <>
    <Action
      of="POST /it/tickets/{id}/prioritize"
      label="Change priority"
      initial={{ priority: 'high' }}
      record={ticket}
      size="md"
    />
    <Action
      of="POST /it/tickets/{id}/assign"
      label="Assign"
      record={ticket}
      fields={{ assigned_user_id: { label: 'To' } }}
      size="md"
    />
    <Action of="POST /it/tickets/{id}/move" label="Change status" record={ticket} size="md" />
    <Action
      of="POST /it/tickets/{id}/comments"
      label="Comment"
      isPrimary
      fields={{ is_internal: { label: 'Hide from the requester' } }}
    />
  </>
);

export const Ticket = () => (
  <DetailPage
    of="GET /it/tickets/{id}"
    title={titleOf}
    facts={[
      requester,
      assignee,
      'priority',
      'category',
      { field: 'asset_id', label: 'Equipment' },
      'reported_at',
      { field: 'response_due_at', label: 'Answer by' },
      'responded_at',
      resolveBy,
      'resolved_at',
      { field: 'description', isWide: true },
    ]}
    actions={(ticket) => ticket.status !== 'closed' && <Steps ticket={ticket} />}
  >
    {({ is_response_breached, is_resolution_breached }) => (
      <>
        {is_response_breached && <Notice tone="warn">It was not answered in time.</Notice>}
        {is_resolution_breached && <Notice tone="warn">It was not resolved in time.</Notice>}
        <List
          of="GET /it/tickets/{id}/comments"
          title="Comments"
          columns={[...commentColumns, { field: 'is_internal', label: 'Hidden' }]}
          empty="No comments"
        />
      </>
    )}
  </DetailPage>
);

export const MyTickets = () => (
  <ListPage
    of="GET /it/my-tickets"
    columns={[...heading, assignee, 'reported_at']}
    link={ownLink}
    empty="You have not asked for help"
    actions={
      <Action
        of="POST /it/my-tickets"
        label="Ask for help"
        submit="Send"
        isPrimary
        initial={{ priority: 'medium' }}
        goTo={ownLink}
      />
    }
  />
);

export const MyTicket = () => (
  <DetailPage
    of="GET /it/my-tickets/{id}"
    title={({ ticket }) => titleOf(ticket)}
    facts={[
      { field: 'ticket.status', label: 'Status' },
      { field: 'ticket.assigned_user_id', label: assignee.label },
      { field: 'ticket.reported_at', label: 'Reported' },
      { field: 'ticket.description', label: 'Description', isWide: true },
    ]}
    actions={({ ticket }) =>
      ticket.status !== 'closed' && <Action of="POST /it/my-tickets/{id}/reply" label="Reply" isPrimary />
    }
  >
    {({ comments }) => (
      <Panel title="Comments" isFlush>
        <Table rows={comments} columns={commentColumns} empty="No comments" />
      </Panel>
    )}
  </DetailPage>
);
