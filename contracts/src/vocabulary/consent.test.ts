import { expect, test } from 'vitest';
import { gapIn } from './consent.ts';

const terms = {
  recipient_type: 'payer',
  recipient_ids: ['a'],
  purposes: ['payment'],
  categories: ['diagnoses'],
  expires_on: '2026-03-31',
};
const intended = { recipient_type: 'payer', recipient_id: 'a', purposes: ['payment'], categories: ['diagnoses'] };

test.each([
  [{}, {}, undefined],
  [{ recipient_ids: [] }, { recipient_id: 'b' }, undefined],
  [{}, { recipient_id: 'b' }, 'no_consent'],
  [{}, { recipient_type: 'care_team' }, 'no_consent'],
  [{ recipient_ids: [] }, { recipient_id: undefined }, 'no_consent'],
  [{ recipient_type: 'application', recipient_ids: [] }, { recipient_type: 'application' }, 'no_consent'],
  [{ revoked_at: '2026-03-01T00:00:00Z' }, {}, 'revoked'],
  [{ expires_on: '2026-03-30' }, {}, 'expired'],
  [{}, { purposes: ['payment', 'operations'] }, 'purpose'],
  [{}, { purposes: [] }, 'purpose'],
  [{}, { categories: ['diagnoses', 'notes'] }, 'scope'],
  [{}, { categories: [] }, 'scope'],
])('on its last day, a consent with %j and a disclosure with %j leave the gap %s', (changed, asked, gap) =>
  expect(gapIn({ ...terms, ...changed }, { ...intended, ...asked }, '2026-03-31')).toBe(gap),
);
