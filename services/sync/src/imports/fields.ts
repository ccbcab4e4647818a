import { isUuid, MAX_TEXT_LENGTH, type ModelField, problemWithValue, toAmount } from '@hearth/contracts';
import {
  type Cell,
  type DateOrder,
  type DecimalMark,
  headerKey,
  readBoolean,
  readCents,
  readDate,
  readNumber,
  textOf,
} from '@hearth/platform/tables';
import type { Value } from '../writing/values.ts';

/** How one column is written, and when it is read. */
export interface Reading {
  readonly order: DateOrder;
  readonly mark: DecimalMark;
  readonly today: string;
}

/** What is wrong with a cell, as the end of a sentence that begins with its field. */
export class Flaw {
  readonly problem: string;

  constructor(problem: string) {
    this.problem = problem;
  }
}

export interface FieldType {
  /** Set if it can be written in two ways, between which the whole column decides. */
  readonly spelling?: 'date' | 'number';
  read(cell: Cell, reading: Reading): Value | Flaw;
}

export interface Field extends FieldType {
  readonly name: string;
  /** The headers that mean it, the surest first. */
  readonly headers: readonly string[];
  readonly isRequired?: boolean;
}

/** Its own name is always one of its headers. */
export const field = (name: string, type: FieldType, ...aliases: string[]): Field => ({
  ...type,
  name,
  headers: [name, ...aliases],
});

export const required = (optional: Field): Field => ({ ...optional, isRequired: true });

export const line = (maxLength: number): FieldType => ({
  read: (cell) =>
    textOf(cell).length <= maxLength ? textOf(cell) : new Flaw(`is longer than ${maxLength} characters`),
});

const flawIn = (cell: Cell, problem: string) =>
  new Flaw(
    /^-?[\d.,]+e[+-]\d+$/i.test(textOf(cell))
      ? 'is in scientific notation, and may have lost its digits to a spreadsheet. Change the format of the column'
      : problem,
  );

const matching = (test: (text: string) => boolean, expected: string, change = (text: string) => text): FieldType => ({
  read(cell) {
    const text = change(textOf(cell).normalize('NFKC'));
    if (text.length <= 254 && test(text)) return text;
    return flawIn(text, `must be ${expected}`);
  },
});

export const code = (pattern: RegExp, expected: string) =>
  matching(
    (text) => pattern.test(text),
    expected,
    (text) => text.toUpperCase(),
  );

const lower = (text: string) => text.toLowerCase();

export const id = matching(isUuid, 'a UUID', lower);
export const email = matching((text) => /^[^\s@]+@[^\s@.]+(\.[^\s@.]+)+$/.test(text), 'an e-mail address', lower);

export const phone = (pattern: RegExp, expected: string) =>
  matching((text) => text.length <= 30 && pattern.test(text), expected);

const notADate = (cell: Cell) =>
  new Flaw(
    /^\d{5}(\.\d+)?$/.test(textOf(cell))
      ? "is a spreadsheet's serial number for a date. Format the column as dates, and save the file again"
      : 'must be a date that exists, written like the others in its column or as 2026-03-04',
  );

export const date: FieldType = { spelling: 'date', read: (cell, { order }) => readDate(cell, order) ?? notADate(cell) };

const OLDEST_YEARS = 110;

export const birthDate: FieldType = {
  spelling: 'date',
  read(cell, { order, today }) {
    const thisYear = Number(today.slice(0, 4));
    const day = readDate(cell, order, (year) => {
      const age = (thisYear - year) % 100;
      return age + 100 > OLDEST_YEARS ? thisYear - age : undefined;
    });
    if (!day)
      return readDate(cell, order) ? new Flaw('could be in either century. Write the year in full') : notADate(cell);
    return day >= '1900-01-01' && day <= today ? day : new Flaw('must be between 1900 and today');
  },
};

export const money: FieldType = {
  spelling: 'number',
  read(cell, { mark }) {
    const cents = readCents(cell, mark);
    return cents === undefined
      ? flawIn(cell, 'must be a number of dollars with at most two decimals, such as 1200.50')
      : toAmount(cents);
  },
};

export const wholeNumber = (least: number, most: number): FieldType => ({
  read(cell) {
    const value = Number(/^(\d{1,9})([.,]0+|st|nd|rd|th)?$/.exec(textOf(cell))?.[1]);
    return value >= least && value <= most ? value : new Flaw(`must be a whole number from ${least} to ${most}`);
  },
});

/** By each value, the other words for it. */
export function choice(words: Readonly<Record<string, readonly string[]>>): FieldType {
  const values = new Map(
    Object.entries(words).flatMap(([value, others]) =>
      [value, ...others].map((word) => [headerKey(word), value] as const),
    ),
  );
  return {
    read: (cell) => values.get(headerKey(textOf(cell))) ?? new Flaw(`must be one of ${Object.keys(words).join(', ')}`),
  };
}

type Definition = Pick<ModelField, 'field_key' | 'field_label' | 'field_type' | 'options' | 'validation_rules'>;

function customType({ field_type, options = [] }: Definition): FieldType {
  const option = (text: string) =>
    options.find(({ value, label }) => [value, label].map(lower).includes(lower(text)))?.value ?? text;
  switch (field_type) {
    case 'date':
      return date;
    case 'number':
      return {
        spelling: 'number',
        read: (cell, { mark }) => readNumber(cell, mark) ?? flawIn(cell, 'must be a number'),
      };
    case 'boolean':
      return { read: (cell) => readBoolean(cell) ?? new Flaw('must be yes or no') };
    case 'select':
      return { read: (cell) => option(textOf(cell)) };
    case 'multi_select':
      return {
        read: (cell) =>
          textOf(cell)
            .split(/ ?[;,] ?/)
            .filter(Boolean)
            .map(option),
      };
    case 'text':
      return line(MAX_TEXT_LENGTH);
  }
}

export function customField(definition: Definition): Field {
  const type = customType(definition);
  function read(cell: Cell, reading: Reading): Value | Flaw {
    const value = type.read(cell, reading);
    const problem = value instanceof Flaw ? undefined : problemWithValue(definition, value);
    return problem ? new Flaw(problem) : value;
  }
  return field(
    `custom_fields.${definition.field_key}`,
    { ...type, read },
    definition.field_key,
    definition.field_label,
  );
}
