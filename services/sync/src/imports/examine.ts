import type { CustomFieldDefinition } from '@hearth/contracts';
import { type ApiClient, Refusal } from '@hearth/platform';
import { ignoring } from '@hearth/platform/runtime';
import { openTable } from '@hearth/platform/tables';
import { customFieldsOf } from '../writing/custom-fields.ts';
import { fieldKeyOf } from '../writing/values.ts';
import { matchColumns, recogniserOf } from './columns.ts';
import { customField, type Field } from './fields.ts';
import { incomplete, type Kind, type Unit } from './kind.ts';
import { kinds } from './kinds/index.ts';
import { isOfx, openOfx } from './ofx.ts';
import { mappingIn, type Options } from './options.ts';
import { readingsOf, rowsOf } from './rows.ts';
import { type Surveyed, survey } from './survey.ts';

export const MAX_ROWS = 200_000;
const MAX_WARNINGS = 50;

export interface Examined {
  readonly fields: readonly Field[];
  readonly columns: readonly (Surveyed & { readonly offer?: CustomFieldDefinition })[];
  /** The custom fields that the import is to make. */
  readonly newFields: readonly CustomFieldDefinition[];
  readonly rowCount: number;
  /** It grows as the units are read. */
  readonly warnings: ReadonlySet<string>;
  /** Why the rows cannot be read with these options. There are then no units. */
  readonly refusal?: Refusal;
  /** Why they cannot be imported, though they can be shown. */
  readonly lack?: Refusal;
  readonly units: AsyncIterable<Unit> | Iterable<Unit>;
}

function checkColumns({ fields, needsOneOf = [[]] }: Kind, columns: readonly Surveyed[]): void {
  const isMissing = (name: string) => !columns.some(({ field }) => field?.name === name);
  const missing = fields.filter(({ name, isRequired }) => isRequired && isMissing(name)).map(({ name }) => name);
  if (needsOneOf.every((names) => names.some(isMissing)))
    missing.push(needsOneOf.map((names) => names.join(' and ')).join(', or '));
  if (missing.length > 0)
    throw incomplete(
      'columns',
      `The file has no column for ${missing.join('; nor for ')}. Name one so in the header, or choose one in columns.`,
    );
}

/** Offers each column that has no field as a custom one, and makes it that where the caller has agreed. */
function withOffers(columns: readonly Surveyed[], fields: readonly Field[], { add_custom_fields }: Options) {
  const taken = new Set([...fields.map(({ name }) => name), ...columns.map(({ newKey }) => `custom_fields.${newKey}`)]);
  return columns.map((column, place) => {
    const { header, field, newKey, isLeftOut, findings } = column;
    if (field || (findings.example === undefined && !newKey)) return column;
    const wanted = fieldKeyOf(header);
    const field_key = newKey ?? (wanted && !taken.has(`custom_fields.${wanted}`) ? wanted : `column_${place + 1}`);
    taken.add(`custom_fields.${field_key}`);
    const offer = { field_key, field_label: header, field_type: findings.type } as const;
    return { ...column, offer, field: newKey || (add_custom_fields && !isLeftOut) ? customField(offer) : undefined };
  });
}

/** Takes the first unit now, so that whatever a kind refuses is refused before any is used. */
async function begun(units: AsyncIterable<Unit>): Promise<AsyncIterable<Unit>> {
  const rest = units[Symbol.asyncIterator]();
  const first = await rest.next();
  return (async function* () {
    for (let next = first; !next.done; next = await rest.next()) yield next.value;
  })();
}

/** Works out what a file says. It stores nothing, and throws only if the file has no table. */
export async function examine(bytes: Buffer, options: Options, api: ApiClient, today: string): Promise<Examined> {
  const kind = kinds[options.kind];
  const mapping = mappingIn(options);
  // An API key without pf.self.view is shown none.
  const custom = kind.entityType
    ? ((await customFieldsOf(api, kind.entityType).catch(ignoring('ACCESS_DENIED'))) ?? [])
    : undefined;
  const fields = [...kind.fields, ...(custom ?? []).map(customField)];
  const ofx = options.kind === 'bank' && isOfx(bytes) ? openOfx(bytes, options, MAX_ROWS) : undefined;
  const table =
    ofx?.table ?? (await openTable(bytes, options, { maxRows: MAX_ROWS, isKnown: recogniserOf(fields, mapping) }));
  const matched = matchColumns(table.headers, fields, mapping, custom !== undefined);
  const { surveyed, rowCount } = await survey(table, matched.columns);
  const columns: Examined['columns'] = custom ? withOffers(surveyed, fields, options) : surveyed;

  const warnings = new Set(table.notes);
  function warn(message: string): void {
    if (warnings.size < MAX_WARNINGS) warnings.add(message);
  }
  const unknown = columns.filter(
    ({ field, isLeftOut, findings }) => !field && !isLeftOut && findings.example !== undefined,
  );
  if (unknown.length > 0)
    warn(
      `Left out, as no field has the name: ${unknown.map(({ header }) => `"${header}"`).join(', ')}.${custom ? ' Set add_custom_fields to keep them.' : ''}`,
    );
  const newFields = columns.flatMap(({ field, offer }) => (field && offer) ?? []);
  const found = { fields, columns, newFields, rowCount, warnings };

  try {
    if (matched.doubt) throw matched.doubt;
    checkColumns(kind, columns);
    if (rowCount === 0) throw new Refusal('IMPORT_INCOMPLETE', undefined, 'The file has no rows under its header.');
    let lack: Refusal | undefined;
    const need = (option: keyof Options, message: string) => void (lack ??= incomplete(option, message));
    const rows = rowsOf(table, columns, readingsOf(columns, options, today), warn);
    const units = await begun(kind.assemble(rows, { api, options, today, ofx, warn, need }));
    return { ...found, units, lack };
  } catch (refusal) {
    if (!(refusal instanceof Refusal)) throw refusal;
    return { ...found, units: [], refusal };
  }
}
