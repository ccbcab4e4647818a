import type { PostalAddress } from '@hearth/contracts';

type Value = string | number | undefined;
/** An inner list is a composite element. */
export type Out = readonly [id: string, ...elements: (Value | readonly Value[])[]];

/** Upper case, without accents, and without anything that is not in X12's character set or is one of our delimiters. */
export const plainText = (value: Value = '') =>
  String(value)
    .toUpperCase()
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[\u2018\u2019]/g, "'")
    .replace(/(?:[^!-~]|[*~:^])+/g, ' ')
    .trim();

export const clipped = (value: Value, length: number) => plainText(value).slice(0, length);
export const digits = (value: string) => value.replace(/\D/g, '');
export const money = (cents: number) => String(cents / 100);

const joined = (parts: readonly string[], separator: string) =>
  parts.slice(0, parts.findLastIndex(Boolean) + 1).join(separator);

const written = (segment: Out) =>
  joined(
    segment.map((each) =>
      typeof each === 'object'
        ? joined(
            each.map((part) => plainText(part)),
            ':',
          )
        : plainText(each),
    ),
    '*',
  );

export const when = (condition: unknown, ...segments: Out[]) => (condition ? segments : []);

export interface Person {
  readonly first_name: string;
  readonly middle_name?: string;
  readonly last_name: string;
  readonly date_of_birth?: string;
  readonly sex?: string;
  readonly address?: PostalAddress;
}

export const personName = (role: string, person: Person, qualifier?: string, id?: string): Out => [
  'NM1',
  role,
  '1',
  clipped(person.last_name, 60),
  clipped(person.first_name, 35),
  clipped(person.middle_name, 25),
  '',
  '',
  qualifier,
  id,
];

export const entityName = (role: string, name: string, qualifier: string, id: string): Out => [
  'NM1',
  role,
  '2',
  clipped(name, 60),
  '',
  '',
  '',
  '',
  qualifier,
  id,
];

export const addressOf = (address: PostalAddress | undefined): Out[] =>
  address
    ? [
        ['N3', address.line1, address.line2],
        ['N4', address.city, address.state, digits(address.postal_code)],
      ]
    : [];

const SEXES: Readonly<Record<string, string>> = { female: 'F', male: 'M' };

export const birthOf = ({ date_of_birth, sex = '' }: Person, unknownSex?: string): Out[] =>
  date_of_birth ? [['DMG', 'D8', digits(date_of_birth), SEXES[sex] ?? unknownSex]] : [];

export const transactionTypes = ['837p', '837i', '270', '276'] as const;
export type TransactionType = (typeof transactionTypes)[number];

const GUIDES = {
  '837p': { group: 'HC', version: '005010X222A1', purpose: ['0019', '00'], kind: 'CH' },
  '837i': { group: 'HC', version: '005010X223A2', purpose: ['0019', '00'], kind: 'CH' },
  '270': { group: 'HS', version: '005010X279A1', purpose: ['0022', '13'], kind: undefined },
  '276': { group: 'HR', version: '005010X212', purpose: ['0010', '13'], kind: undefined },
} as const;

export interface Envelope {
  readonly type: TransactionType;
  /** The control number of the interchange and of its one group. */
  readonly control: number;
  /** What a 271 or a 277 gives back. */
  readonly reference: string;
  readonly senderId: string;
  readonly receiverId: string;
  readonly isTest: boolean;
  readonly at: string;
}

export function interchange(envelope: Envelope, body: readonly Out[]): string {
  const { type, control, reference, at } = envelope;
  const { group, version, purpose, kind } = GUIDES[type];
  const [sender, receiver] = [clipped(envelope.senderId, 15), clipped(envelope.receiverId, 15)];
  const [date, time] = [digits(at).slice(0, 8), digits(at).slice(8, 12)];
  const number = String(control).padStart(9, '0');
  const blank = ' '.repeat(10);
  const header = `ISA*00*${blank}*00*${blank}*ZZ*${sender.padEnd(15)}*ZZ*${receiver.padEnd(15)}*${date.slice(2)}*${time}*^*00501*${number}*0*${envelope.isTest ? 'T' : 'P'}*:`;
  const rest: Out[] = [
    ['GS', group, sender, receiver, date, time, control, 'X', version],
    ['ST', type.slice(0, 3), '0001', version],
    ['BHT', ...purpose, reference, date, time, kind],
    ...body,
    ['SE', body.length + 3, '0001'],
    ['GE', 1, control],
    ['IEA', 1, number],
  ];
  return [header, ...rest.map(written)].map((line) => `${line}~\n`).join('');
}
