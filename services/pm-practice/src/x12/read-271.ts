import { Amount, IsoDate, Label, Shape, toAmount } from '@hearth/contracts';
import { type Static, Type } from 'typebox';
import {
  broken,
  cents,
  codesIn,
  day,
  first,
  loops,
  optional,
  required,
  type Segment,
  type TransactionSet,
} from './segments.ts';

const { Optional } = Type;

const KINDS: Readonly<Record<string, string>> = {
  A: 'coinsurance',
  B: 'copay',
  C: 'deductible',
  G: 'out_of_pocket_limit',
};
const MAX_BENEFITS = 200;

export const Benefit = Shape({
  kind: Label(Object.values(KINDS)),
  /** X12's service type codes, such as MH for mental health. */
  service_types: Type.Array(Type.String()),
  amount: Optional(Amount),
  percent: Optional(Type.Number()),
  is_remaining: Type.Boolean(),
  is_in_network: Optional(Type.Boolean()),
});

export const Answer = Shape({
  plan_name: Optional(Type.String()),
  start: Optional(IsoDate),
  end: Optional(IsoDate),
  benefits: Type.Array(Benefit),
  /** Why the payer could not answer: AAA03. */
  reject_codes: Type.Array(Type.String()),
});
export type Answer = Static<typeof Answer>;

export interface Eligibility {
  /** The inquiry's number, as the payer gives it back. */
  readonly references: readonly string[];
  readonly status: 'active_coverage' | 'inactive' | 'not_found' | 'error';
  readonly answer: Answer;
}

/** The plan as a whole, mental health, and substance use. */
const OUR_CARE = ['', '30', 'MH', 'A4', 'A6', 'AI'];
/** The AAA03 codes that say that the person is unknown, or that a detail of theirs does not match. */
const NOT_FOUND = ['58', '64', '65', '67', '71', '72', '73', '75', '76'];

function benefitIn(segment: Segment): Static<typeof Benefit>[] {
  const [, code = '', , , , , period, amount, share, , , , network] = segment.elements;
  const kind = KINDS[code];
  if (!kind) return [];
  if (share && !/^\d*\.?\d+$/.test(share)) throw broken(segment, 'has no fraction in EB08');
  return [
    {
      kind,
      service_types: codesIn(segment, 3).filter((each) => /^[A-Z0-9]{1,3}$/.test(each)),
      amount: amount ? toAmount(cents(segment, 7)) : undefined,
      percent: share ? Math.round(Number(share) * 10_000) / 100 : undefined,
      is_remaining: period === '29',
      is_in_network: network === 'Y' || network === 'N' ? network === 'Y' : undefined,
    },
  ];
}

function statusOf(lines: readonly Segment[], rejections: readonly string[]): Eligibility['status'] {
  const says = (pattern: RegExp, types: readonly string[]) =>
    lines.some((line) => pattern.test(required(line, 1)) && codesIn(line, 3).some((type) => types.includes(type)));
  if (says(/^[1-5]$/, OUR_CARE)) return 'active_coverage';
  if (says(/^[678I]$/, OUR_CARE)) return 'inactive';
  return rejections.some((code) => NOT_FOUND.includes(code)) ? 'not_found' : 'error';
}

function eligibilityIn(body: readonly Segment[], reference: string | undefined): Eligibility {
  const lines = body.filter(({ id }) => id === 'EB');
  const reject_codes = body
    .filter(({ id }) => id === 'AAA')
    .map((segment) => required(segment, 3))
    .slice(0, 20);
  const dates = (...qualifiers: string[]) =>
    body.find(({ id, elements }) => id === 'DTP' && qualifiers.includes(elements[1] ?? ''))?.elements[3]?.split('-') ??
    [];
  const plan = dates('291', '307');
  const traces = body.filter(({ id, elements }) => id === 'TRN' && elements[1] === '2');
  return {
    references: [...traces.map((trace) => required(trace, 2)), ...(reference ? [reference] : [])],
    status: statusOf(lines, reject_codes),
    answer: {
      plan_name: lines.map((line) => optional(line, 5)).find(Boolean),
      start: day(dates('346', '356')[0] ?? plan[0]),
      end: day(dates('347', '357')[0] ?? plan[1]),
      benefits: lines.flatMap(benefitIn).slice(0, MAX_BENEFITS),
      reject_codes,
    },
  };
}

/** One for each level that has an answer: a subscriber, a dependent, or a higher one that refused the inquiry. */
export function read271({ header, segments }: TransactionSet): Eligibility[] {
  const reference = optional(first(segments, 'BHT'), 3);
  const answered = loops(segments, 'HL').filter(({ body }) => first(body, 'EB') ?? first(body, 'AAA'));
  if (answered.length === 0) throw broken(header, 'begins a 271 that has neither an EB nor an AAA segment');
  return answered.map(({ body }) => eligibilityIn(body, reference));
}
