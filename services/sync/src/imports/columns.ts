import { invalid, isNotAmong } from '@hearth/platform';
import { ambiguous, headerKey } from '@hearth/platform/tables';
import type { Field } from './fields.ts';

/** The column that a file of rejected rows begins with. It is passed over when that file comes back. */
export const PROBLEM_COLUMN = 'import_problem';

/** Begins its header of a column that was left out, so that it is left out again. */
export const LEFT_OUT = 'left out: ';

export interface Column {
  /** Unique in its file. */
  readonly header: string;
  readonly field?: Field;
  /** The key of a custom field that is yet to be made. */
  readonly newKey?: string;
  /** On purpose, so nobody is warned. */
  readonly isLeftOut?: boolean;
}

export function recogniserOf(fields: readonly Field[], mapping: readonly (readonly [string, string])[]) {
  const known = new Set(
    [...fields.flatMap(({ headers }) => headers), ...mapping.map(([header]) => header)].map(headerKey),
  );
  return (header: string) => known.has(headerKey(header));
}

function uniquely(headers: readonly string[]): string[] {
  const taken = new Set<string>();
  return headers.map((header, index) => {
    const name = !header ? `Column ${index + 1}` : taken.has(header) ? `${header} (column ${index + 1})` : header;
    taken.add(name);
    return name;
  });
}

function chosen(header: string, name: string, fields: readonly Field[], takesNew: boolean): Column {
  if (name === '') return { header, isLeftOut: true };
  const field = fields.find((each) => each.name === name);
  const newKey = takesNew ? /^custom_fields\.([a-z][a-z0-9_]{0,63})$/.exec(name)?.[1] : undefined;
  if (field || newKey) return field ? { header, field } : { header, newKey };
  const names = fields.map((each) => each.name);
  throw invalid([
    { field: 'columns', problem: `has "${name.slice(0, 100)}", which ${isNotAmong(name, names, 'a field')}` },
  ]);
}

/** Gives each column its field: the one that the caller chose, or else the one that its header names. */
export function matchColumns(
  headers: readonly string[],
  fields: readonly Field[],
  mapping: readonly (readonly [header: string, field: string])[],
  takesNew: boolean,
) {
  const columns: Column[] = uniquely(headers).map((header) => ({
    header,
    isLeftOut: header === PROBLEM_COLUMN || header.startsWith(LEFT_OUT),
  }));
  for (const [header, name] of mapping) {
    const exact = columns.findIndex((each) => each.header === header);
    const place = exact >= 0 ? exact : columns.findIndex((each) => headerKey(each.header) === headerKey(header));
    const column = columns[place];
    if (!column)
      throw invalid([{ field: 'columns', problem: `names "${header.slice(0, 100)}", which the file does not have` }]);
    columns[place] = chosen(column.header, name, fields, takesNew);
  }
  const targets = columns.flatMap(({ field, newKey }) => field?.name ?? newKey ?? []);
  if (new Set(targets).size < targets.length)
    throw invalid([{ field: 'columns', problem: 'has two columns for one field' }]);

  let doubt;
  for (const field of fields.filter(({ name }) => !targets.includes(name))) {
    const free = [...columns.entries()].filter(
      ([, { field: has, newKey, isLeftOut }]) => !has && !newKey && !isLeftOut,
    );
    const [first, second] =
      field.headers
        .map((name) => free.filter(([, { header }]) => headerKey(header) === headerKey(name)))
        .find(({ length }) => length > 0) ?? [];
    if (first && second)
      doubt ??= ambiguous(
        `Both "${first[1].header}" and "${second[1].header}" could be ${field.name}. Choose one in columns.`,
        {
          column: second[1].header,
          option: 'columns',
        },
      );
    else if (first) columns[first[0]] = { header: first[1].header, field };
  }
  return { columns, doubt };
}
