import { expect, test } from 'vitest';
import { clearinghouse, noteContact } from './clearinghouse.ts';

test('a link is down after three failures in a row, and healthy again after two successes', () => {
  let state = { health: 'unknown', streak: 0 };
  const healths = '+-+---++'.split('').map((result) => {
    state = noteContact(state, result === '-' ? 'TIMEOUT' : undefined).reduce(
      (so, event) => clearinghouse.evolve(so, event),
      state,
    );
    return state.health;
  });
  expect(healths.join(' ')).toBe('healthy degraded degraded degraded degraded down down healthy');
});
