import { isRecord } from '@hearth/contracts';
import { type ApiClient, digestOf, nearestName, Refusal } from '@hearth/platform';
import { flag, type Row } from './kind.ts';

const PAGE_SIZE = 100;
const MAX_RECORDS = 9000;

/** A name without its case, its accents or a difference in spacing. */
export const folded = (...parts: readonly unknown[]): string =>
  parts
    .map((part) => (typeof part === 'string' || typeof part === 'number' ? String(part) : ''))
    .join('\n')
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\p{M} '’]/gu, '');

export async function everyRecord<Item>(api: ApiClient, path: string): Promise<Item[]> {
  const items: Item[] = [];
  for (let page = 1; items.length === (page - 1) * PAGE_SIZE; page++) {
    if (items.length >= MAX_RECORDS)
      throw new Refusal(
        'IMPORT_INCOMPLETE',
        undefined,
        `${path} has too many records to look through. Give ids, not names.`,
      );
    const answer = await api.get(`${path}${path.includes('?') ? '&' : '?'}page_size=${PAGE_SIZE}&page=${page}`);
    items.push(...((isRecord(answer) && Object.values(answer).find(Array.isArray)) || []));
  }
  return items;
}

/** A core's records by their names. They are fetched when a row first names one, so no other import needs the right to. */
export class Directory<Item> {
  readonly #load: () => Promise<Item[]>;
  readonly #nameOf: (item: Item) => string;
  #byName: Map<string, Item[]> | undefined;

  constructor(load: () => Promise<Item[]>, nameOf: (item: Item) => string) {
    this.#load = load;
    this.#nameOf = nameOf;
  }

  async all(name: unknown): Promise<Item[]> {
    this.#byName ??= Map.groupBy(await this.#load(), (item) => folded(this.#nameOf(item)));
    return this.#byName.get(folded(name)) ?? [];
  }

  /** The one that a row's field names. If there is none the row is flagged, with the remedy, unless that is null. */
  async named(row: Row, field: string, remedy: string | null = ''): Promise<Item | undefined> {
    if (row.values[field] === undefined) return undefined;
    const [item, other] = await this.all(row.values[field]);
    if (other) flag(row, field, 'is the name of more than one. Rename one, or give its id', 'AMBIGUOUS_FILE');
    if (!item && remedy !== null) {
      const near = this.#byName?.get(nearestName(folded(row.values[field]), [...this.#byName.keys()]) ?? '')?.[0];
      flag(
        row,
        field,
        `is not known${near ? ` (did you mean ${this.#nameOf(near)}?)` : ''}${remedy && `. ${remedy}`}`,
        'NOT_FOUND',
      );
    }
    return other ? undefined : item;
  }
}

export const directoryAt = <Item extends { name: string }>(api: ApiClient, path: string) =>
  new Directory(
    () => everyRecord<Item>(api, path),
    ({ name }) => name,
  );

export const MAY_CREATE = 'Add it first, or set create_missing';

/** Remembers what a file's rows have claimed, in a few bytes for each. */
export class Claims {
  readonly #numbers = new Map<number, number>();

  static #keyOf = (thing: string) => Number.parseInt(digestOf(thing).slice(0, 13), 16);

  /** Flags a row that claims what a sound row before it has. */
  take(row: Row, field: string, thing: string, what: string): void {
    if (row.problems.length > 0) return;
    const key = Claims.#keyOf(thing);
    const earlier = this.#numbers.get(key);
    if (earlier) flag(row, field, `gives the same ${what} as row ${earlier}`, 'REPEATED_ROW');
    else this.#numbers.set(key, row.number);
  }

  /** 1 for the first of its like, and so on. */
  count(thing: string): number {
    const key = Claims.#keyOf(thing);
    const count = (this.#numbers.get(key) ?? 0) + 1;
    this.#numbers.set(key, count);
    return count;
  }
}
