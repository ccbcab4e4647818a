import { about } from '@hearth/platform';
import { given, STREAM_ID, testId } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import {
  breached,
  checkTargets,
  comment,
  commented,
  logged,
  MAX_COMMENTS,
  move,
  prioritize,
  ticket,
} from './ticket.ts';

const at = (time) => `2026-03-15T${time}:00.000Z`;
const by = testId(2);
const facts = { ticket_number: 'TKT-000001', category: 'network', priority: 'high', requester_id: by };
const allowance = { responseMinutes: 60, resolutionMinutes: 480 };
const reported = (...events) => given(ticket, logged({ ...facts, reported_at: at('08:00'), allowance }), ...events);
const breach = (more) =>
  breached({ ticket_id: STREAM_ID, ticket_number: 'TKT-000001', priority: 'high', status: 'new', ...more });

test('each target is missed once, at its minute', () => {
  const late = breach({ sla_response_target: at('09:00') });
  reported().when(checkTargets, undefined, at('08:59')).thenEvents();
  reported().when(checkTargets, undefined, at('09:00')).thenEvents(late);
  reported(late)
    .when(checkTargets, undefined, at('16:00'))
    .thenEvents(breach({ sla_resolution_target: at('16:00') }));
});

test("an answer is a response, and a note or the requester's own reply is not", () => {
  const after = (kind) => reported().when(comment, { text: 'Hello', by, kind }, at('08:30')).andThen().state;
  expect(['answer', 'note', 'reply'].map((kind) => after(kind).responded_at)).toEqual([
    at('08:30'),
    undefined,
    undefined,
  ]);
});

test('time spent waiting, or resolved, is added to the target, and is kept through a change of priority', () => {
  const waiting = reported().when(move, 'waiting', at('08:30')).andThen();
  waiting.when(checkTargets, undefined, at('23:00')).thenEvents();
  const resolved = waiting.when(move, 'resolved', at('09:00')).andThen();
  const reopened = resolved.when(comment, { text: 'Still down', by, kind: 'reply' }, at('10:30')).andThen();
  expect(reopened.state).toMatchObject({ status: 'in_progress', resolution_due_at: at('18:00') });
  expect(reopened.state.resolved_at).toBeUndefined();
  const critical = { priority: 'critical', allowance: { responseMinutes: 15, resolutionMinutes: 240 } };
  expect(reopened.when(prioritize, critical).andThen().state.resolution_due_at).toBe(at('14:00'));
});

test('a closed ticket is final, and an open one takes only so many comments', () => {
  const reply = { text: 'More', by, kind: 'reply' };
  const closed = reported().when(move, 'closed').andThen();
  closed.when(move, 'in_progress').thenRefused('INVALID_STATUS');
  closed.when(comment, reply).thenRefused('INVALID_STATUS');
  const written = commented({ written_by: by, is_internal: false }, about(STREAM_ID, { text: 'More' }));
  reported(...Array(MAX_COMMENTS).fill(written))
    .when(comment, reply)
    .thenRefused('LIMIT_REACHED');
});
