import type { NameOf, Picker } from '../area.ts';
import { areas } from '../areas.ts';
import { ApiError } from './api-error.ts';
import { send } from './client.ts';
import { queries } from './queries.ts';
import { LARGEST_PAGE, rowsOf, totalOf } from './rows.ts';
import { valueAt } from './schema.ts';
import { coreOf, findSpec } from './specs.ts';

const registered = areas.flatMap(({ pickers = {} }) => Object.entries(pickers));

/**
 * The picker with the longest name that the field's ends with, so `from_account_id` and `account_ids` both find
 * `account_id`. Where two cores have one of that name, the page's own wins.
 */
export function pickerFor(field: string): Picker | undefined {
  const name = `_${field.split('.').at(-1)}`.replace(/_ids$/, '_id').replace(/_by$/, '_user_id');
  const isLocal = (picker: Picker) => Number(coreOf(picker.list) === coreOf(location.pathname));
  return registered
    .filter(([key]) => name.endsWith(`_${key}`))
    .sort(([a, first], [b, second]) => b.length - a.length || isLocal(second) - isLocal(first))[0]?.[1];
}

export const NAMES_KEPT_MS = 60_000;
const MAX_PAGES = 5;

const cached = (operation: string, input: object) =>
  queries.fetchQuery({
    queryKey: ['names', operation, input],
    queryFn: () => send(operation, input),
    staleTime: NAMES_KEPT_MS,
  });

/** One page of what a picker offers. Parameters that its list does not take are left out. */
export async function pageFor(picker: Picker, wanted: Readonly<Record<string, unknown>>): Promise<unknown> {
  const known = (await findSpec(picker.list))?.query.properties ?? {};
  const query = Object.entries<unknown>({ page: 1, page_size: LARGEST_PAGE, ...wanted }).filter(
    ([key, value]) => key in known && value !== '',
  );
  return cached(picker.list, { query: Object.fromEntries(query) });
}

/** A table's names come from a few shared pages of the list, as a request for each would use up the rate limit. */
async function rowFor(picker: Picker, id: string): Promise<unknown> {
  const read = `${picker.list}/{id}`;
  const canRead = (await findSpec(read)) !== undefined;
  for (let page = 1; page <= MAX_PAGES || !canRead; page++) {
    const answer = await pageFor(picker, { page });
    const row = rowsOf(answer).find((each) => valueAt(each, picker.id) === id);
    if (row) return row;
    if (page * LARGEST_PAGE >= totalOf(answer)) break;
  }
  return canRead ? cached(read, { path: { id } }) : undefined;
}

export async function nameIn(picker: Picker | undefined, id: string): Promise<string> {
  try {
    const row = picker && (await rowFor(picker, id));
    return picker && row ? await picker.label(row, nameOf) : 'Unknown';
  } catch (error) {
    if (error instanceof ApiError && error.status === 403) return 'Restricted';
    if (error instanceof ApiError && [400, 404, 410].includes(error.status)) return 'Unknown';
    throw error;
  }
}

export const nameOf: NameOf = async (field, id) => (id ? nameIn(pickerFor(field), id) : '');
