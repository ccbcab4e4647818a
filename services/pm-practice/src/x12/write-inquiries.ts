import type { Insured, Parties } from './parties.ts';
import { birthOf, digits, entityName, money, type Out, personName, when } from './writing.ts';

const source = ({ payer }: Parties): Out[] => [
  ['HL', 1, '', '20', 1],
  entityName('PR', payer.name, 'PI', payer.payer_identifier),
];

/** It asks about the plan as a whole, and so says nothing of the kind of care. */
export function write270(
  parties: Parties,
  { patient, subscriber, member_id }: Insured,
  reference: string,
  day: string,
): Out[] {
  const { practice } = parties;
  const trace: Out = ['TRN', '1', reference, `1${digits(practice.tax_id)}`];
  const holder = personName('IL', subscriber ?? patient, 'MI', member_id);
  return [
    ...source(parties),
    ['HL', 2, 1, '21', 1],
    entityName('1P', practice.name, 'XX', practice.npi),
    ['HL', 3, 2, '22', subscriber ? 1 : 0],
    ...(subscriber ? when(true, holder, ['HL', 4, 3, '23', 0], trace, personName('03', patient)) : [trace, holder]),
    ...birthOf(patient),
    ['DTP', '291', 'D8', digits(day)],
    ['EQ', '30'],
  ];
}

interface Asked extends Insured {
  readonly claim_number: string;
  readonly payer_claim_number?: string;
  readonly total_cents: number;
  readonly lines: readonly { readonly service_date: string }[];
}

export function write276(parties: Parties, claim: Asked): Out[] {
  const { practice, senderId } = parties;
  const { patient, subscriber, member_id, payer_claim_number } = claim;
  const holder = personName('IL', subscriber ?? patient, 'MI', member_id);
  const days = claim.lines.map((line) => digits(line.service_date)).sort();
  return [
    ...source(parties),
    ['HL', 2, 1, '21', 1],
    entityName('41', practice.name, '46', senderId),
    ['HL', 3, 2, '19', 1],
    entityName('1P', practice.name, 'XX', practice.npi),
    ['HL', 4, 3, '22', subscriber ? 1 : 0],
    ...when(subscriber, holder, ['HL', 5, 4, '23']),
    ...birthOf(patient),
    subscriber ? personName('QC', patient) : holder,
    ['TRN', '1', claim.claim_number],
    ...when(payer_claim_number, ['REF', '1K', payer_claim_number]),
    ['REF', 'EJ', claim.claim_number],
    ['AMT', 'T3', money(claim.total_cents)],
    ['DTP', '472', 'RD8', `${days[0]}-${days.at(-1)}`],
  ];
}
