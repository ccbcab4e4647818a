import { given, NOW, STREAM_ID, testId } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { breached, check, complete, completed, instance, nextCheckAt, started, warned } from './instance.ts';

const at = (time) => `2026-03-15T${time}:00.000Z`;
const terms = {
  definitionId: testId(2),
  entityType: 'stay',
  entityId: testId(3),
  startedAt: NOW,
  deadlineAt: at('13:40'),
  warningLevels: [75, 90],
  escalations: [60],
};
const about = {
  sla_instance_id: STREAM_ID,
  sla_definition_id: testId(2),
  target_entity_type: 'stay',
  target_entity_id: testId(3),
  deadline_at: at('13:40'),
};
const running = given(instance, started(terms));

test('it is looked at for each warning, the deadline and each escalation', () =>
  expect(['12:00', '13:15', '13:30', '13:40', '14:40'].map((time) => nextCheckAt(running.state, at(time)))).toEqual([
    ...['13:15', '13:30', '13:40', '14:40'].map(at),
    undefined,
  ]));

test('a warning is told once', () => {
  running.when(check, undefined, at('13:14')).thenEvents();
  const first = running.when(check, undefined, at('13:16'));
  first.thenEvents(warned({ ...about, warning_level: 75, percentage_elapsed: 76, triggered_at: at('13:16') }));
  first.andThen().when(check, undefined, at('13:17')).thenEvents();
});

test('after an outage only the latest step is told', () =>
  running
    .when(check, undefined, at('15:00'))
    .thenEvents(breached({ ...about, breached_at: at('15:00'), escalation_level: 1 })));

test('a stop counts from when it happened, not from when it arrived', () => {
  const done = (time, met_sla, elapsed_seconds) =>
    completed({ ...about, started_at: NOW, completed_at: at(time), met_sla, elapsed_seconds });
  running.when(complete, at('13:40'), at('16:00')).thenEvents(done('13:40', true, 6000));
  running
    .when(complete, at('13:41'), at('16:00'))
    .thenEvents(breached({ ...about, breached_at: at('16:00'), escalation_level: 0 }), done('13:41', false, 6060));
});
