import { Refusal } from '../domain/refusal.ts';

// No message quotes a cell, which may name a person.

interface Place {
  readonly row?: number;
  readonly column?: string;
  /** The option that settles it. */
  readonly option?: string;
}

const at = ({ row, column }: Place) => (row ? `Row ${row}${column ? `, column "${column}"` : ''}: ` : '');

export const unreadable = (problem: string, place: Place = {}) =>
  new Refusal('UNREADABLE_FILE', { ...place }, at(place) + problem);

export const ambiguous = (problem: string, place: Place) =>
  new Refusal('AMBIGUOUS_FILE', { ...place }, at(place) + problem);

export const tooLarge = (limit: string) =>
  new Refusal('FILE_TOO_LARGE', undefined, `The file has more than ${limit}. Split it.`);
