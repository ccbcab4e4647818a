import { Amount, Choice, Id, Instant, Label, Line, Shape, Text, toAmount, Version } from '@hearth/contracts';
import { plain } from '@hearth/platform';
import { Type } from 'typebox';
import { holdingsFor } from '../people.ts';
import { Stored } from '../shapes.ts';
import { entity, stateView } from '../toolkit.ts';
import { ChainStep } from './chain.ts';
import { type Request, request, standingOf, userOf } from './request.ts';

const { Optional } = Type;

export const requestStatuses = ['pending', 'approved', 'rejected', 'withdrawn'] as const;
export const priorities = ['low', 'normal', 'high', 'urgent'] as const;

const StepProgress = Shape({
  name: ChainStep.properties.name,
  mode: ChainStep.properties.mode,
  approvals_needed: Optional(Type.Integer()),
  opened_at: Optional(Instant),
  assignments: Type.Array(
    Shape({
      assignment_id: Id,
      user_id: Id,
      through: Choice(['role', 'name', 'delegation', 'escalation']),
      status: Choice(['pending', 'approved', 'rejected', 'delegated']),
      decided_at: Optional(Instant),
      comment: Optional(Text(2000)),
    }),
  ),
});

export function rowOf(state: Request) {
  const { request_id, chain_id, title, source_type, source_id, priority, status, submitted_by, opened } = state;
  const { pending, barred, openRoles } = standingOf(state);
  const isOpen = status === 'pending';
  return {
    request_id,
    chain_id,
    title,
    source_type,
    source_id,
    priority,
    status,
    submitted_by,
    amount_cents: state.amountCents,
    submitted_at: state.submittedAt,
    completed_at: state.completedAt,
    steps: state.steps.map(({ name, mode }, index) => ({
      name,
      mode,
      approvals_needed: opened[index]?.needed,
      opened_at: opened[index]?.at,
      assignments: state.seats.filter(({ step_number }) => step_number === index + 1),
    })),
    waiting_for: isOpen ? pending.map(userOf) : [],
    open_to: isOpen ? holdingsFor(openRoles, state.siteId) : [],
    closed_to: barred,
  };
}

export const requestView = stateView('approval_requests', request, (state) => [rowOf(state)]);

export const shown = <Row extends { amount_cents?: number }>(row: Row) => ({
  ...row,
  amount: row.amount_cents === undefined ? undefined : toAmount(row.amount_cents),
});

export const requestEntity = entity(
  Shape({
    request_id: Id,
    organization_id: Id,
    chain_id: Id,
    title: Optional(Line(200)),
    source_type: Label(['form_submission', 'entity', 'workflow']),
    source_id: Id,
    amount: Optional(Amount),
    priority: Label(priorities),
    status: Label(requestStatuses),
    submitted_by: Id,
    submitted_at: Instant,
    completed_at: Optional(Instant),
    steps: Stored(Type.Array(StepProgress)),
    waiting_for: Type.Array(Id),
    version: Version,
  }),
  {
    type: 'fw_approval_request',
    label: 'Approval request',
    path: '/approval-requests',
    idField: 'request_id',
    notFound: 'APPROVAL_REQUEST_NOT_FOUND',
    permissions: { view: 'fw.approval_requests.read', update: 'fw.approval_requests.update' },
    hideable: ['title'],
    async find(request_id, { read }) {
      const row = await read((db) => db.approval_requests.findFirst({ where: { request_id } }));
      return row && shown(plain(row));
    },
  },
);
