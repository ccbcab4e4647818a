import { auditHash, FIRST_HASH } from '@hearth/contracts';
import { expect, test } from 'vitest';
import { verifyChain } from './audit.ts';

function chainOf(amounts) {
  let hash = FIRST_HASH;
  return amounts.map((amount, index) => {
    const event = { event: 'payment_received', payload: { amount } };
    return { ...event, sequence: index + 1, hash: (hash = auditHash(hash, index + 1, event)) };
  });
}

const sound = chainOf([1, 2, 3, 4, 5]);
const forged = chainOf([1, 9, 3, 4, 5]);

test.each([
  ['sound', sound, sound[4], undefined, undefined],
  [
    'with an entry changed',
    sound.with(2, { ...sound[2], payload: { amount: 0 } }),
    sound[4],
    undefined,
    'entry 3 has been altered',
  ],
  ['with one taken out', sound.toSpliced(1, 1), sound[4], undefined, 'entry 2 is missing'],
  ['cut short', sound.slice(0, 4), sound[4], undefined, 'entry 5 is missing'],
  ['hashed anew', forged, sound[4], undefined, 'the chain up to entry 5 has been rewritten'],
  [
    'hashed anew with its end, against an anchor',
    forged,
    forged[4],
    sound[2],
    'the chain up to entry 3 has been rewritten',
  ],
  ['cut short with its end, against an anchor', sound.slice(0, 2), sound[1], sound[3], 'entry 3 is missing'],
])('a chain that is %s', async (_, entries, end, anchor, problem) => {
  const pageAfter = async (after) => ({ end, entries: entries.filter(({ sequence }) => sequence > after).slice(0, 2) });
  expect((await verifyChain(pageAfter, anchor)).problem).toBe(problem);
});
