import { given, NOW, STREAM_ID, testId } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { screen } from '../screenings/screening.ts';
import {
  close,
  consented,
  convert,
  isUnderWay,
  lead,
  noteOutcome,
  open,
  outcomeNoted,
  screened,
  toPatient,
  toResident,
  waitlisted,
} from './lead.ts';

const [contact_id, by, screening_id] = [2, 3, 4].map(testId);
const person = { details: { date_of_birth: '1990-01-01' } };
const fresh = () =>
  given(lead).when(open, { contact_id, source: 'phone', possible_duplicate_contact_ids: [] }).andThen();
const agreed = () =>
  fresh()
    .when(() => [screened({ screening_id, program_type: 'residential', has_consent: true, status: 'screened' })])
    .andThen();
const handed = () => agreed().when(convert, { to: 'resident', by, person }).andThen();
const facts = { lead_id: STREAM_ID, contact_id, converted_by: by, converted_at: NOW };

test('a lead is passed on only with consent, from its screening or given now', () => {
  fresh().when(convert, { to: 'patient', by, person }).thenRefused('CONVERSION_NEEDS_CONSENT');
  agreed().when(convert, { to: 'patient', by, person, hasConsent: false }).thenRefused('CONVERSION_NEEDS_CONSENT');
  fresh().when(convert, { to: 'patient', by, person, hasConsent: true }).thenEvents(consented({}), toPatient(facts));
  agreed().when(convert, { to: 'resident', by, person }).thenEvents(toResident(facts));
});

test('a lead is converted once, for one core, and not without a date of birth', () => {
  handed().when(convert, { to: 'resident', by, person }).thenEvents();
  handed().when(convert, { to: 'patient', by, person }).thenRefused('LEAD_NOT_OPEN');
  handed().when(close, 'unreachable').thenRefused('LEAD_NOT_OPEN');
  agreed()
    .when(convert, { to: 'resident', by, person: { details: {} } })
    .thenRefused('CONTACT_INCOMPLETE');
});

test('waiting is published once, and older news from housing changes nothing', () => {
  const news = (outcome, entryVersion) => ({ outcome, entryVersion });
  const waiting = handed().when(noteOutcome, news('waitlisted', 2));
  waiting.thenEvents(
    outcomeNoted(news('waitlisted', 2)),
    waitlisted({ lead_id: STREAM_ID, screening_id, program_type: 'residential', reason: 'no_bed_available' }),
  );
  const offered = waiting.andThen().when(noteOutcome, news('bed_offered', 3)).andThen();
  offered.when(noteOutcome, news('waitlisted', 2)).thenEvents();
  offered.when(noteOutcome, news('waitlisted', 4)).thenEvents(outcomeNoted(news('waitlisted', 4)));
  const admitted = offered.when(noteOutcome, news('admitted', 4)).andThen();
  expect([offered, admitted].map(({ state }) => [state.status, isUnderWay(state)])).toEqual([
    ['waitlisted', true],
    ['converted', false],
  ]);
});

test.each([
  [
    true,
    '2026-03-16T12:00:00.000Z',
    [
      ['ce_screening_recorded', 'on_time'],
      ['ce_screening_completed', 'on_time'],
    ],
  ],
  [false, '2026-03-16T12:00:00.001Z', [['ce_screening_recorded', 'missed']]],
])('a screening with consent %s at %s', (hasConsent, now, expected) => {
  const command = { id: screening_id, lead: fresh().state, by, hasConsent, findings: {}, targetHours: 24 };
  expect(screen(undefined, command, now).map(({ type, data }) => [type, data.sla_status])).toEqual(expected);
});
