import { given, NOW } from '@hearth/platform/testing';
import { test } from 'vitest';
import { admitted, admitWaiting, arrive, arrived, gate, left, MAX_QUEUE } from './gate.ts';

const one = { maxConcurrent: 1 };
const at = (executionId, limits = one) => arrived({ executionId, ...limits });
const inside = (executionId, limits) => [at(executionId, limits), admitted({ executionId })];

test('a full gate queues, and lets in by order of arrival', () =>
  given(gate, ...inside('a'), at('b'), at('c'), left({ executionId: 'a' }))
    .when(admitWaiting, undefined)
    .thenEvents(admitted({ executionId: 'b' })));

test('a newcomer does not take the place that someone waits for', () =>
  given(gate, ...inside('a'), at('b'), left({ executionId: 'a' }))
    .when(arrive, { executionId: 'c', ...one })
    .thenEvents(at('c')));

test.each([
  ['2026-03-15T12:00:59.999Z', []],
  ['2026-03-15T12:01:00.000Z', ['c', 'd']],
])(`two a minute, from ${NOW}: at %s it admits %j`, (now, ids) => {
  const two = { maxPerMinute: 2 };
  given(gate, ...inside('a', two), ...inside('b', two), ...['c', 'd', 'e'].map((id) => at(id, two)))
    .when(admitWaiting, undefined, now)
    .thenEvents(...ids.map((executionId) => admitted({ executionId })));
});

test('a full queue takes nobody', () =>
  given(gate, ...inside('a'), ...Array.from({ length: MAX_QUEUE }, (_, index) => at(String(index))))
    .when(arrive, { executionId: 'late', ...one })
    .thenEvents());
