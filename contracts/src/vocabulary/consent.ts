// 42 CFR Part 2, for every core that holds substance-use records.

export const consentPurposes = ['treatment', 'payment', 'operations', 'legal', 'research', 'personal'] as const;
export type ConsentPurpose = (typeof consentPurposes)[number];

export const protectedCategories = ['diagnoses', 'medications', 'test_results', 'level_of_care', 'notes'] as const;
export type ProtectedCategory = (typeof protectedCategories)[number];

/** Staff who are signed in, a payer, an API key or workflow, and anyone else. */
export const recipientTypes = ['care_team', 'payer', 'application', 'outside'] as const;
export type RecipientType = (typeof recipientTypes)[number];

/** The short form that 42 CFR 2.32(a)(2) prescribes. */
export const PART_2_NOTICE = '42 CFR part 2 prohibits unauthorized use or disclosure of these records.';

/** What 42 CFR 2.31 has a consent say. */
export interface ConsentTerms {
  readonly recipient_type: string;
  /** Empty for everyone on the care team, or for every payer. */
  readonly recipient_ids: readonly string[];
  readonly purposes: readonly string[];
  readonly categories: readonly string[];
  /** It holds through this day. */
  readonly expires_on: string;
  readonly revoked_at?: string;
}

export interface IntendedDisclosure {
  readonly recipient_type: RecipientType;
  readonly recipient_id: string | undefined;
  readonly purposes: readonly string[];
  readonly categories: readonly string[];
}

/** In the order in which they are checked. */
export const consentGaps = ['no_consent', 'revoked', 'expired', 'purpose', 'scope'] as const;
export type ConsentGap = (typeof consentGaps)[number];

const includesAll = (given: readonly string[], wanted: readonly string[]) =>
  wanted.length > 0 && wanted.every((each) => given.includes(each));

function isRecipient({ recipient_type: type, recipient_ids: ids }: ConsentTerms, intended: IntendedDisclosure) {
  if (type !== intended.recipient_type || intended.recipient_id === undefined) return false;
  return ids.includes(intended.recipient_id) || (ids.length === 0 && (type === 'care_team' || type === 'payer'));
}

/** The one rule: why a consent does not allow a disclosure, or nothing if it does. What is left unsaid is not allowed. */
export function gapIn(terms: ConsentTerms, intended: IntendedDisclosure, today: string): ConsentGap | undefined {
  if (!isRecipient(terms, intended)) return 'no_consent';
  if (terms.revoked_at) return 'revoked';
  if (today > terms.expires_on) return 'expired';
  if (!includesAll(terms.purposes, intended.purposes)) return 'purpose';
  return includesAll(terms.categories, intended.categories) ? undefined : 'scope';
}

/** ICD-10-CM F10 to F19. */
export const isSubstanceUseDiagnosis = (code: string): boolean => /^F1\d/i.test(code);
