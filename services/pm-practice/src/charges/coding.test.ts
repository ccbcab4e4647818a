import { expect, test } from 'vitest';
import { defaultsFor } from '../payers/payer.ts';
import { codeFor, modifiersFor, placeFor, unitsFor } from './coding.ts';

const { time_rules, unit_rounding_minutes } = defaultsFor('commercial');

test.each([
  [15, undefined],
  [16, '90832'],
  [37, '90832'],
  [38, '90834'],
  [52, '90834'],
  [53, '90837'],
  [180, '90837'],
])('psychotherapy of %i minutes is %s', (minutes, code) => expect(codeFor(time_rules, '90834', minutes)).toBe(code));

test("a payer's own rules decide, and a code that is not timed stays", () => {
  const stricter = time_rules.with(2, { procedure_code: '90837', min_minutes: 60 });
  expect([codeFor(stricter, '90837', 59), codeFor(stricter, '90791', 5)]).toEqual(['90834', '90791']);
});

test('a unit takes eight minutes, or all fifteen where a payer does not round', () => {
  expect([7, 8, 22, 23, 60].map((minutes) => unitsFor('15_minutes', minutes, unit_rounding_minutes))).toEqual([
    0, 1, 1, 2, 4,
  ]);
  expect([unitsFor('15_minutes', 29, 0), unitsFor('visit', 90, 7)]).toEqual([1, 1]);
});

test.each([
  [{}, '11'],
  [{ facility: 'recovery_housing' }, '55'],
  [{ facility: 'psychiatric_residential', documented: '11' }, '56'],
  [{ facility: 'inpatient_unit' }, '51'],
  [{ modality: 'audio_video', facility: 'inpatient_unit' }, '02'],
  [{ modality: 'audio_only', isAtHome: true }, '10'],
  [{ modality: 'audio_video', documented: '10' }, '10'],
])('the place of %j is %s', (setting, place) => expect(placeFor(setting)).toBe(place));

test("telehealth takes its modality's modifier in place of the note's", () =>
  expect(
    ['audio_video', 'audio_only', 'store_forward', undefined].map((modality) =>
      modifiersFor(['95', 'HQ'], modality, ['GT']),
    ),
  ).toEqual([
    ['GT', 'HQ'],
    ['FQ', 'HQ'],
    ['GQ', 'HQ'],
    ['95', 'HQ'],
  ]));
