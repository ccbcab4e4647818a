/** Which way a rule is stricter. An override may never be looser than the federal value. */
type Strictness = 'lower' | 'higher' | 'true' | 'more' | 'any';

export type RuleValue = number | boolean | readonly string[];

export const jurisdictionRules = {
  clinical: {
    intake_required_elements: 'more',
    assessment_due_hours: 'lower',
    treatment_plan_due_hours: 'lower',
    treatment_plan_review_days: 'lower',
    restraint_evaluation_minutes: 'lower',
    part2_consent_required: 'true',
  },
  billing: { initial_claim_filing_days: 'lower', resubmission_filing_days: 'lower', telehealth_modifiers: 'any' },
  compliance: {
    record_retention_years: 'higher',
    record_access_days: 'lower',
    breach_notification_days: 'lower',
    death_report_business_days: 'lower',
    serious_injury_report_business_days: 'lower',
    abuse_report_hours: 'lower',
    restraint_report_days: 'lower',
    workplace_death_report_hours: 'lower',
    workplace_injury_report_hours: 'lower',
    final_pay_on_discharge_working_days: 'lower',
  },
} as const satisfies Record<string, Record<string, Strictness>>;

type Rules = typeof jurisdictionRules;
type ValueOf<S> = S extends 'lower' | 'higher' ? number : S extends 'true' ? boolean : string[];

export type RulePack = keyof Rules;
export const rulePacks = ['clinical', 'billing', 'compliance'] as const satisfies RulePack[];

/** A rule that is missing sets no requirement. */
export type RulePacks = { [Pack in RulePack]: { -readonly [Rule in keyof Rules[Pack]]?: ValueOf<Rules[Pack][Rule]> } };

export interface JurisdictionProfile extends RulePacks {
  readonly profile_id: string;
  readonly state_code: string;
  readonly program_code: string;
  readonly display_name: string;
}

export const FEDERAL: JurisdictionProfile = {
  profile_id: '5d1f7c0e-6a43-4d0b-9a57-0c6e1f0b7a01',
  state_code: 'US',
  program_code: 'us-federal-baseline',
  display_name: 'United States federal baseline',
  clinical: {
    intake_required_elements: ['presenting_problem', 'preliminary_diagnoses'],
    // 42 CFR 482.13(e)(12)
    restraint_evaluation_minutes: 60,
    // 42 CFR 2.13
    part2_consent_required: true,
  },
  // 42 CFR 447.45(d)
  billing: { initial_claim_filing_days: 365, resubmission_filing_days: 365, telehealth_modifiers: ['95'] },
  // 45 CFR 164.530(j), 164.524(b) and 164.404(b)
  compliance: {
    record_retention_years: 6,
    record_access_days: 30,
    breach_notification_days: 60,
    // 29 CFR 1904.39(a)
    workplace_death_report_hours: 8,
    workplace_injury_report_hours: 24,
  },
};

const ARIZONA: JurisdictionProfile = {
  profile_id: '5d1f7c0e-6a43-4d0b-9a57-0c6e1f0b7a02',
  state_code: 'AZ',
  program_code: 'az-ahcccs',
  display_name: 'Arizona AHCCCS',
  // A.A.C. R9-10-707 and R9-10-708
  clinical: {
    intake_required_elements: [
      'presenting_problem',
      'history_of_present_illness',
      'medical_history',
      'mental_health_history',
      'substance_use_history',
      'social_history',
      'preliminary_diagnoses',
      'sdoh_screening_completed',
    ],
    assessment_due_hours: 48,
    treatment_plan_due_hours: 48,
    treatment_plan_review_days: 365,
  },
  // A.R.S. 36-2904(G) gives six months and twelve.
  billing: { initial_claim_filing_days: 180, resubmission_filing_days: 365, telehealth_modifiers: ['GT'] },
  // A.A.C. R9-10-703 and A.R.S. 23-353
  compliance: {
    death_report_business_days: 1,
    serious_injury_report_business_days: 2,
    final_pay_on_discharge_working_days: 7,
  },
};

export const jurisdictionProfiles = [FEDERAL, ARIZONA];

/** What an organization, or one of its sites, has chosen. */
export interface JurisdictionChoice {
  readonly program_code?: string;
  readonly overrides?: Partial<RulePacks>;
}

export interface Jurisdictions {
  readonly organization?: JurisdictionChoice;
  readonly sites?: Readonly<Record<string, JurisdictionChoice>>;
}

const strictness: Readonly<Record<RulePack, Readonly<Record<string, Strictness>>>> = jurisdictionRules;
const federal: Readonly<Record<RulePack, Readonly<Record<string, RuleValue | undefined>>>> = FEDERAL;

function isWeaker(pack: RulePack, rule: string, value: RuleValue): boolean {
  const [floor, stricter] = [federal[pack][rule], strictness[pack][rule]];
  if (floor === undefined) return false;
  if (stricter === 'more')
    return Array.isArray(floor) && !floor.every((item) => Array.isArray(value) && value.includes(item));
  if (stricter === 'true') return floor === true && value !== true;
  return (stricter === 'lower' && value > floor) || (stricter === 'higher' && value < floor);
}

const rulesIn = (packs: Partial<RulePacks> | undefined, pack: RulePack) =>
  Object.entries<RuleValue>(packs?.[pack] ?? {});

/** Such as `billing.initial_claim_filing_days`. */
export const weakenedRules = (overrides: Partial<RulePacks>): string[] =>
  rulePacks.flatMap((pack) =>
    rulesIn(overrides, pack).flatMap(([rule, value]) => (isWeaker(pack, rule, value) ? `${pack}.${rule}` : [])),
  );

/** Federal, then state, organization and site. A list is replaced whole. An override that the baseline has since overtaken is dropped. */
export function resolveJurisdiction({ organization, sites }: Jurisdictions = {}, siteId?: string): JurisdictionProfile {
  const site = siteId ? sites?.[siteId] : undefined;
  const code = site?.program_code ?? organization?.program_code;
  const state = jurisdictionProfiles.find(({ program_code }) => program_code === code) ?? FEDERAL;
  const merged = <Pack extends RulePack>(pack: Pack): RulePacks[Pack] => {
    const layers = [state, organization?.overrides, site?.overrides].flatMap((layer) => rulesIn(layer, pack));
    return Object.assign(
      { ...FEDERAL[pack] },
      Object.fromEntries(layers.filter(([rule, value]) => !isWeaker(pack, rule, value))),
    );
  };
  return { ...state, clinical: merged('clinical'), billing: merged('billing'), compliance: merged('compliance') };
}
