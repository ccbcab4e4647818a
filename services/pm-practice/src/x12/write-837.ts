import type { Insured, Parties } from './parties.ts';
import {
  addressOf,
  birthOf,
  clipped,
  digits,
  entityName,
  money,
  type Out,
  type Person,
  personName,
  when,
} from './writing.ts';

interface ServiceLine {
  readonly line_number: number;
  readonly service_date: string;
  readonly procedure_code: string;
  readonly modifiers: readonly string[];
  readonly revenue_code?: string;
  readonly units: number;
  readonly amount_cents: number;
  readonly authorization_number?: string;
}

export interface Filing extends Insured {
  readonly claim_number: string;
  readonly total_cents: number;
  readonly place_of_service: string;
  readonly lines: readonly ServiceLine[];
  /** The principal one first. */
  readonly diagnosis_codes: readonly string[];
  /** 42 CFR 2.32 */
  readonly notice?: string;
  /** The payer's number for the claim that this one replaces. */
  readonly replaces?: string;
  /** Who rendered the service, or attended the stay. */
  readonly provider?: Person & { readonly npi: string; readonly taxonomy_code?: string };
  readonly stay?: { readonly admission_date: string; readonly is_urgent: boolean; readonly has_ended: boolean };
}

const FILING_INDICATORS: Readonly<Record<string, string>> = { medicaid: 'MC', medicare: 'MB', commercial: 'CI' };
const RELATIONSHIPS: Readonly<Record<string, string>> = { spouse: '01', child: '19' };
const MAX_DIAGNOSES = 12;

const icd = (qualifier: string, code = '') => [qualifier, code.replace('.', '')];
const frequencyOf = ({ replaces }: Filing) => (replaces ? '7' : '1');
const authorizationOf = ({ lines }: Filing) => lines.find((line) => line.authorization_number)?.authorization_number;

const references = (claim: Filing): Out[] => [
  ...when(authorizationOf(claim), ['REF', 'G1', authorizationOf(claim)]),
  ...when(claim.replaces, ['REF', 'F8', claim.replaces]),
  ...when(claim.notice, ['NTE', 'ADD', clipped(claim.notice, 80)]),
];

const providerOf = ({ provider }: Filing, role: string, code: string): Out[] =>
  provider
    ? [
        personName(role, provider, 'XX', provider.npi),
        ...when(provider.taxonomy_code, ['PRV', code, 'PXC', provider.taxonomy_code]),
      ]
    : [];

function professional(claim: Filing): Out[] {
  const codes = claim.diagnosis_codes.slice(0, MAX_DIAGNOSES);
  const pointers = codes.slice(0, 4).map((_, index) => index + 1);
  return [
    [
      'CLM',
      claim.claim_number,
      money(claim.total_cents),
      '',
      '',
      [claim.place_of_service, 'B', frequencyOf(claim)],
      'Y',
      'A',
      'Y',
      'Y',
    ],
    ...references(claim),
    ['HI', ...codes.map((code, index) => icd(index === 0 ? 'ABK' : 'ABF', code))],
    ...providerOf(claim, '82', 'PE'),
    ...claim.lines.flatMap(({ authorization_number: number, ...line }): Out[] => [
      ['LX', line.line_number],
      [
        'SV1',
        ['HC', line.procedure_code, ...line.modifiers],
        money(line.amount_cents),
        'UN',
        line.units,
        '',
        '',
        pointers,
      ],
      ['DTP', '472', 'D8', digits(line.service_date)],
      ...when(number && number !== authorizationOf(claim), ['REF', 'G1', number]),
    ]),
  ];
}

function institutional(claim: Filing): Out[] {
  const { stay, lines } = claim;
  const [principal, ...others] = claim.diagnosis_codes.slice(0, MAX_DIAGNOSES);
  const days = lines.map((line) => digits(line.service_date)).sort();
  // The type of bill: a residential facility, or another special facility.
  const facility = stay ? '86' : '89';
  return [
    [
      'CLM',
      claim.claim_number,
      money(claim.total_cents),
      '',
      '',
      [facility, 'A', frequencyOf(claim)],
      '',
      'A',
      'Y',
      'Y',
    ],
    ['DTP', '434', 'RD8', `${days[0]}-${days.at(-1)}`],
    ...when(stay, ['DTP', '435', 'D8', digits(stay?.admission_date ?? '')]),
    // An urgent or an elective admission, from an unknown place; discharged, or still a patient.
    ['CL1', stay?.is_urgent ? '2' : '3', '9', stay && !stay.has_ended ? '30' : '01'],
    ...references(claim),
    ['HI', icd('ABK', principal)],
    ...when(stay, ['HI', icd('ABJ', principal)]),
    ...when(others.length, ['HI', ...others.map((code) => icd('ABF', code))]),
    ...providerOf(claim, '71', 'AT'),
    ...lines.flatMap((line): Out[] => [
      ['LX', line.line_number],
      [
        'SV2',
        line.revenue_code,
        ['HC', line.procedure_code, ...line.modifiers],
        money(line.amount_cents),
        stay ? 'DA' : 'UN',
        line.units,
      ],
      ['DTP', '472', 'D8', digits(line.service_date)],
    ]),
  ];
}

export function write837(
  type: '837p' | '837i',
  { practice, payer, senderId, receiver }: Parties,
  claims: readonly Filing[],
): Out[] {
  const indicator = payer.kind === 'medicare' && type === '837i' ? 'MA' : (FILING_INDICATORS[payer.kind] ?? 'ZZ');
  let level = 1;

  function insured({ patient, subscriber, member_id, group_number }: Insured): Out[] {
    const own = ++level;
    const person = [...addressOf(patient.address), ...birthOf(patient, 'U')];
    const holder: Out[] = [
      ['HL', own, 1, '22', subscriber ? 1 : 0],
      ['SBR', 'P', subscriber ? '' : '18', group_number, '', '', '', '', '', indicator],
      personName('IL', subscriber ?? patient, 'MI', member_id),
      ...when(!subscriber, ...person),
      entityName('PR', payer.name, 'PI', payer.payer_identifier),
    ];
    if (!subscriber) return holder;
    return [
      ...holder,
      ['HL', ++level, own, '23', 0],
      ['PAT', RELATIONSHIPS[subscriber.relationship] ?? 'G8'],
      personName('QC', patient),
      ...person,
    ];
  }

  return [
    entityName('41', practice.name, '46', senderId),
    ['PER', 'IC', 'BILLING OFFICE', 'TE', digits(practice.phone).slice(-10)],
    entityName('40', receiver.name, '46', receiver.id),
    ['HL', 1, '', '20', 1],
    ...when(practice.taxonomy_code, ['PRV', 'BI', 'PXC', practice.taxonomy_code]),
    entityName('85', practice.name, 'XX', practice.npi),
    ...addressOf(practice.address),
    ['REF', 'EI', digits(practice.tax_id)],
    ...claims.flatMap((claim) => [
      ...insured(claim),
      ...(type === '837p' ? professional(claim) : institutional(claim)),
    ]),
  ];
}
