import { describe, expect, test } from 'vitest';
import { isSelected } from '../patterns.ts';
import { covers, rightsOf } from './access.ts';
import { evaluateFlag } from './flags.ts';
import { jurisdictionProfiles, resolveJurisdiction, weakenedRules } from './jurisdictions.ts';

describe('flags', () => {
  const users = Array.from({ length: 4000 }, (_, index) => `user ${index}`);
  const who = (percentage, key = 'rh.a') =>
    new Set(users.filter((id) => evaluateFlag(key, { is_enabled: true, percentage }, id).enabled));

  test('a percentage reaches about that share, and raising it takes the feature from nobody', () => {
    expect([0, 25, 100].map((share) => Math.round(who(share).size / 200))).toEqual([0, 5, 20]);
    expect([who(25).isSubsetOf(who(26)), who(25).isSubsetOf(who(26, 'rh.b'))]).toEqual([true, false]);
  });

  test('variants follow their weights', () => {
    const variants = [
      { key: 'a', weight: 1 },
      { key: 'never', weight: 0 },
      { key: 'b', weight: 3 },
    ];
    const groups = Object.groupBy(users, (id) => evaluateFlag('rh.a', { is_enabled: true, variants }, id).variant);
    expect(
      Object.fromEntries(Object.entries(groups).map(([key, { length }]) => [key, Math.round(length / 200)])),
    ).toEqual({ a: 5, b: 15 });
  });
});

describe('jurisdictions', () => {
  test('no profile that ships is weaker than the federal one', () =>
    expect(jurisdictionProfiles.flatMap(weakenedRules)).toEqual([]));

  test('each layer lies over the one before, and a list is replaced whole', () => {
    const chosen = {
      organization: {
        program_code: 'az-ahcccs',
        overrides: { billing: { initial_claim_filing_days: 120 }, compliance: { record_retention_years: 7 } },
      },
      sites: { north: { overrides: { billing: { initial_claim_filing_days: 90, telehealth_modifiers: ['93'] } } } },
    };
    const { billing, compliance, program_code } = resolveJurisdiction(chosen, 'north');
    expect([program_code, billing]).toEqual([
      'az-ahcccs',
      { initial_claim_filing_days: 90, resubmission_filing_days: 365, telehealth_modifiers: ['93'] },
    ]);
    expect(compliance).toMatchObject({
      record_retention_years: 7,
      breach_notification_days: 60,
      final_pay_on_discharge_working_days: 7,
    });
    expect(resolveJurisdiction(chosen, 'south').billing.initial_claim_filing_days).toBe(120);
  });

  test('every kind of rule has its weaker side, and a stored override that is weaker has no effect', () => {
    const overrides = {
      clinical: {
        part2_consent_required: false,
        intake_required_elements: ['presenting_problem'],
        assessment_due_hours: 9999,
      },
      compliance: { record_retention_years: 5, breach_notification_days: 61, record_access_days: 30 },
    };
    expect(weakenedRules(overrides)).toEqual([
      'clinical.part2_consent_required',
      'clinical.intake_required_elements',
      'compliance.record_retention_years',
      'compliance.breach_notification_days',
    ]);
    expect(resolveJurisdiction({ organization: { overrides } }).compliance).toEqual(resolveJurisdiction().compliance);
  });
});

test('a role at one site covers the same or less there, and nothing elsewhere', () => {
  const at = (role, ...site_ids) => rightsOf([], [{ role, site_ids }], { reader: ['rh.beds.view'] });
  const held = at('staff', 'north');
  expect(
    [
      at('reader', 'north'),
      at('reader', 'north', 'south'),
      at('house_manager', 'north'),
      rightsOf(['staff'], [], {}),
    ].map((each) => covers(held, each)),
  ).toEqual([true, false, false, false]);
});

test.each([
  ['resident_admitted', true],
  ['rh_*', true],
  ['*_admitted', true],
  ['rh_*dent*ted', true],
  ['rh_resident_admitted*d', false],
  ['fa_*', false],
  ['rh_psychiatric_residential_admission', false],
])('%s selects an admission to recovery housing: %s', (selector, expected) =>
  expect(isSelected(selector, 'rh_resident_admitted', { facility_type: 'recovery_housing' })).toBe(expected),
);
