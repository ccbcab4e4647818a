import { isSubstanceUseMedicine, isSubstanceUseService, isToxicology, tellsOfSubstanceUse } from '@hearth/contracts';
import { given, NOW, STREAM_ID, testId } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { consent, emergency, emergencyOpened, grant, isOpenAt, review, revoke } from './consent.ts';

const [chart_id, doctor] = [testId(2), testId(3)];
const terms = {
  id: STREAM_ID,
  today: '2026-03-15',
  chart_id,
  recipient_type: 'care_team',
  recipient_ids: [],
  purposes: ['treatment'],
  categories: ['notes'],
  signer: 'patient',
  signed_on: '2026-03-15',
  expires_on: '2031-03-15',
};

test.each([
  [{ recipient_type: 'outside' }, 'CONSENT_TERMS_INVALID'],
  [{ recipient_type: 'application' }, 'CONSENT_TERMS_INVALID'],
  [{ purposes: ['treatment', 'legal'] }, 'CONSENT_TERMS_INVALID'],
  [{ expires_on: '2026-03-14' }, 'DATE_OUT_OF_RANGE'],
  [{ expires_on: '2031-03-16' }, 'DATE_OUT_OF_RANGE'],
  [{ signed_on: '2026-03-16' }, 'DATE_OUT_OF_RANGE'],
])('a consent with %j is refused', (change, code) =>
  given(consent)
    .when(grant, { ...terms, ...change })
    .thenRefused(code),
);

test('a consent is revoked once', () =>
  given(consent).when(grant, terms).andThen().when(revoke, chart_id).andThen().when(revoke, chart_id).thenEvents());

test('emergency access ends on time, and nobody reviews their own', () => {
  const expires_at = '2026-03-15T13:00:00.000Z';
  const opened = given(
    emergency,
    emergencyOpened({ emergency_access_id: STREAM_ID, chart_id, opened_by: doctor, expires_at }),
  );
  expect([NOW, expires_at].map((now) => isOpenAt(opened.state, now))).toEqual([true, false]);
  opened.when(review, { by: doctor, isJustified: true }).thenRefused('ACCESS_DENIED');
});

test.each([
  ['F10.20', true],
  ['F19.10', true],
  ['F09', false],
  ['F20.0', false],
  ['Takes SUBOXONE', true],
  ['Alcohol-use disorder', true],
  ['Polysubstance abuse', true],
  ['Sudden low mood; reviewed the audit', false],
  ['Admitted it was a hard week', false],
])('%s tells of substance use: %s', (text, tells) => expect(tellsOfSubstanceUse({ deep: [text] })).toBe(tells));

test('medicines, tests and services are told apart by their names and codes', () => {
  expect(['Methadone 40 mg', 'Vivitrol', 'Fentanyl patch', 'Sertraline'].map(isSubstanceUseMedicine)).toEqual([
    true,
    true,
    false,
    false,
  ]);
  expect([
    isToxicology('3397-7', 'Panel'),
    isToxicology('1-8', 'Urine drug panel'),
    isToxicology('14334-7', 'Lithium'),
  ]).toEqual([true, true, false]);
  expect(
    ['H0001', 'H0015', 'H0020', 'G2067', 'H0004', 'H0018', 'H0038', '90834'].filter(isSubstanceUseService),
  ).toEqual(['H0001', 'H0015', 'H0020', 'G2067']);
});
