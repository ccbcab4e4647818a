import type { Permission } from '@hearth/contracts';
import { type ApiClient, Refusal } from '@hearth/platform';
import type { Values } from '../writing/values.ts';
import type { Field } from './fields.ts';
import type { Statement } from './ofx.ts';
import type { Options } from './options.ts';

export interface RowProblem {
  /** The field that it is about, if one. */
  readonly field?: string;
  readonly code: string;
  readonly message: string;
}

export interface Row {
  readonly number: number;
  /** For giving it back. Dates and amounts that were understood are in our own spelling. */
  readonly cells: readonly string[];
  readonly values: Values;
  readonly problems: RowProblem[];
  /** It comes from a file of rejected rows. */
  readonly isMended?: boolean;
}

/** The rows that make one record, and stand or fall together. */
export interface Unit {
  /** The same for the same record, in any file and any spelling. */
  readonly identity: string;
  readonly rows: readonly Row[];
  /** What belongs to no one row. */
  readonly whole?: Values;
}

export interface Assembly {
  /** With the rights of whoever is importing. */
  readonly api: ApiClient;
  readonly options: Options;
  readonly today: string;
  readonly ofx?: Statement;
  readonly warn: (message: string) => void;
  /** The file can be shown, but not imported until the option is given. */
  readonly need: (option: keyof Options, message: string) => void;
}

export interface Writer {
  readonly api: ApiClient;
  readonly options: Pick<Options, 'allow_duplicates'>;
  /**
   * Gives the id of the record with this identity. It calls `create` only if no import has made one, with the headers
   * that make a repeat of the call harmless.
   */
  readonly once: (identity: string, create: (headers: Record<string, string>) => Promise<string>) => Promise<string>;
  /** `once` for a plain request. */
  readonly post: (identity: string, path: string, body: object, idField: string) => Promise<string>;
}

export interface Kind {
  /** Of the command that it ends in. */
  readonly permission: Permission;
  /** Set if a row's other columns can be custom fields. */
  readonly entityType?: string;
  readonly fields: readonly Field[];
  /** Besides the required fields: the file must have all of one of these lists. */
  readonly needsOneOf?: readonly (readonly string[])[];
  /** How many units may be written at a time. It is 1 where records are numbered in order. */
  readonly atOnce: number;
  /** Completes rows, finds what they name and groups them. It reads what it needs before it gives the first unit. */
  assemble(rows: AsyncIterable<Row>, assembly: Assembly): AsyncIterable<Unit>;
  /** `values` are those of its first row. */
  write(unit: Unit, values: Values, writer: Writer): Promise<unknown>;
}

/** A field has one problem at most. */
export function flag({ problems }: Row, field: string, problem: string, code = 'VALIDATION_FAILED'): void {
  if (!problems.some((each) => each.field === field)) problems.push({ field, code, message: `${field} ${problem}.` });
}

/** Says nothing of a row that has a problem already, as a value may be missing only because of that. */
export function demand(row: Row, ...fields: readonly string[]): void {
  if (row.problems.length > 0) return;
  for (const field of fields) if (row.values[field] === undefined) flag(row, field, 'is required');
}

export const incomplete = (option: keyof Options, message: string) =>
  new Refusal('IMPORT_INCOMPLETE', { option }, message);
