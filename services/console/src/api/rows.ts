import { send } from './client.ts';
import { isRecord, valueAt } from './schema.ts';
import type { Request } from './transport.ts';

export const LARGEST_PAGE = 100;

/** A list's answer holds its items under the resource's name. */
export const rowsOf = <Row>(answer: unknown): Row[] =>
  Object.values(isRecord(answer) ? answer : {})
    .filter(Array.isArray)
    .find((items) => items.length > 0 && items.every(isRecord)) ?? [];

export const totalOf = (answer: unknown) => Number(valueAt(answer, 'total_count') ?? rowsOf(answer).length);

/** Every page of a list. */
export async function allRows<Row>(operation: string, { path, query }: Request): Promise<Row[]> {
  const rows: Row[] = [];
  for (let page = 1; ; page++) {
    const answer = await send(operation, { path, query: { ...query, page, page_size: LARGEST_PAGE } });
    rows.push(...rowsOf<Row>(answer));
    if (page * LARGEST_PAGE >= totalOf(answer)) return rows;
  }
}
