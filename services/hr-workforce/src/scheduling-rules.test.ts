import { describe, expect, test } from 'vitest';
import { fewestOnDuty, staffedHours, staffNeeded } from './coverage/coverage.ts';
import { conflictsOf } from './shifts/eligibility.ts';
import { exceptionsOf } from './shifts/shift.ts';

const at = (time) => `2026-03-10T${time}:00.000Z`;
const span = (from, until) => ({ starts_at: at(from), ends_at: at(until) });

describe('who may work on 10 March', () => {
  const person = { employment_status: 'active', hire_date: '2026-01-01', site_assignments: [{ site_id: 'north' }] };
  const licence = { credential_type_id: 'licence', status: 'verified', expiration_date: '2026-03-05' };
  const post = { credential_type_ids: ['licence'], needs_fingerprint_clearance: true };
  const card = { status: 'valid', expiration_date: '2026-03-05' };
  const old = { ...licence, expiration_date: '2026-03-04' };

  test.each([
    ['all is in order today', {}, []],
    ['they are inactive', { person: { ...person, employment_status: 'inactive' } }, ['not_employed']],
    ['they start later', { person: { ...person, hire_date: '2026-03-11' } }, ['not_employed']],
    ['they will have left', { person: { ...person, leaving: { termination_date: '2026-03-09' } } }, ['not_employed']],
    ['it is their last day', { person: { ...person, leaving: { termination_date: '2026-03-10' } } }, []],
    ['they work elsewhere', { person: { ...person, site_assignments: [] } }, ['not_at_site']],
    ['the licence has run out, though no timer has said so', { credentials: [old] }, ['credential_expired']],
    ['a new licence has replaced it', { credentials: [old, licence] }, []],
    ['the licence is not verified', { credentials: [{ ...licence, status: 'pending' }] }, ['credential_missing']],
    ['they have no card', { card: undefined }, ['not_cleared']],
    ['they need no card', { card: undefined, post: { credential_type_ids: [] } }, []],
    [
      'they need no card, but theirs is revoked',
      { card: { status: 'revoked' }, post: { credential_type_ids: [] } },
      ['not_cleared'],
    ],
    ['they are away', { leave: [{ start_date: '2026-03-10', end_date: '2026-03-10' }] }, ['on_leave']],
  ])('when %s', (_, change, conflicts) => {
    const standing = { person, post, credentials: [licence], card, leave: [], today: '2026-03-05', ...change };
    expect(conflictsOf(standing, '2026-03-10', 'north')).toEqual(conflicts);
  });
});

test.each([
  ['08:10', '15:50', '18:00', []],
  ['08:11', '15:49', '16:00', ['late_arrival', 'early_departure']],
  ['07:30', '16:11', '16:11', ['late_departure']],
  ['08:00', undefined, '17:59', []],
  ['08:00', undefined, '18:00', ['missed_clock_out']],
  [undefined, undefined, '18:00', ['no_show']],
])('from eight to four, in at %s and out at %s is by %s: %j', (arrived, left, now, types) => {
  const shift = {
    ...span('08:00', '16:00'),
    status: 'scheduled',
    clocked_in_at: arrived && at(arrived),
    clocked_out_at: left && at(left),
  };
  expect(exceptionsOf(shift, 10, at(now))).toEqual(types);
});

test('the staff needed follow the census', () =>
  expect([0, 1, 16, 17].map((census) => staffNeeded({ minimum_staff: 2, residents_per_staff: 8 }, census))).toEqual([
    0, 2, 2, 3,
  ]));

test('a handover leaves no gap, and a minute between shifts does', () => {
  const hours = span('08:00', '20:00');
  expect(fewestOnDuty([span('07:00', '14:00'), span('14:00', '20:00'), span('09:00', '10:00')], hours)).toBe(1);
  expect(fewestOnDuty([span('07:00', '14:00'), span('14:01', '20:00')], hours)).toBe(0);
});

test("staffed hours are on the site's clock, through the night and a change of it", () =>
  expect(staffedHours({ staffed_from: '22:00', staffed_until: '06:00' }, 'America/Denver', '2026-03-07')).toEqual({
    starts_at: '2026-03-08T05:00:00.000Z',
    ends_at: '2026-03-08T12:00:00.000Z',
  }));
