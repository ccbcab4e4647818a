import { isDeepStrictEqual } from 'node:util';
import {
  customFieldName,
  evaluate,
  type FieldChanges,
  type FieldProblem,
  type FieldValues,
  type FormModel,
  pfRecordChanged,
  SENSITIVE,
} from '@hearth/contracts';
import { aggregate } from '../domain/aggregate.ts';
import { internal, published } from '../domain/events.ts';
import { Refusal } from '../domain/refusal.ts';
import { isNotAmong } from '../domain/spelling.ts';
import type { View } from '../domain/view.ts';
import type { Work } from '../domain/work.ts';
import { fieldName, invalid } from '../http/validation.ts';
import type { Entity } from './entity.ts';

type Fields = Readonly<Record<string, unknown>>;

const set = internal('custom_fields_set').of<object>().withPersonal<{ fields: FieldValues }>();
const changed = published(pfRecordChanged);

/** Has its entity's id. The values are always sealed, as nobody can tell what an organization will keep in them. */
export const customValues = aggregate<FieldValues>('custom_values')
  .startsWith(set, ({ personal }) => personal?.fields ?? {})
  .startsWith(changed, (_, fields = {}) => fields);

export const customValuesView: View<FieldValues> = {
  table: 'custom_values',
  aggregate: customValues,
  ofState: (fields, entity_id) => [{ entity_id, fields }],
};

const customIn = ({ fields }: FormModel) => fields.filter(({ is_built_in }) => !is_built_in);

/** Refuses a write to a field that the caller may not see or change, or to a custom field that there is none of. */
export function checkWritable(model: FormModel, body: Fields, changes: FieldChanges): void {
  const barred = [
    ...(model.hidden_fields ?? []),
    ...model.fields.flatMap((field) => (field.is_editable === false ? field.field_name : [])),
  ];
  const field = [...Object.keys(body), ...Object.keys(changes).map(customFieldName)].find((name) =>
    barred.includes(name),
  );
  if (field) throw new Refusal('FIELD_NOT_WRITABLE', { field });
  const keys = customIn(model).map(({ field_key }) => field_key);
  const unknown = Object.keys(changes).filter((key) => !keys.includes(key));
  if (unknown.length > 0)
    throw invalid(
      unknown.map((key) => ({
        field: fieldName(['custom_fields', key], ''),
        problem: isNotAmong(key, keys, 'a custom field'),
      })),
    );
}

export function refusalForFields(problems: readonly FieldProblem[]): Refusal {
  const sensitive = problems.filter(({ problem }) => problem === SENSITIVE);
  return sensitive.length > 0 ? invalid(sensitive, 'SENSITIVE_VALUE') : invalid(problems);
}

export interface Write {
  readonly entity: Entity;
  readonly model: FormModel;
  /** For a new record, those of fields that the caller cannot see too. */
  readonly defaults: FieldValues;
  readonly changes: FieldChanges;
  /** The built-in fields that the request names. */
  readonly named: readonly string[];
  /** Missing for a new record. */
  readonly before: Fields | undefined;
}

/** Merges custom fields into a record that the unit has just written, and holds the whole to the organization's rules. */
export async function completeWrite(
  work: Work,
  { entity: { spec }, model, defaults, changes, named, before }: Write,
  record: Fields,
) {
  const id = String(record[spec.idField]);
  const old = before ? ((await work.find(customValues, id)) ?? {}) : {};
  const merged = Object.entries({ ...(before ? old : defaults), ...changes });
  const fields = Object.fromEntries(merged.flatMap(([key, value]) => (value === null ? [] : [[key, value]])));
  const changedKeys = Object.keys({ ...old, ...fields }).filter((key) => !isDeepStrictEqual(old[key], fields[key]));
  const changed_fields = [
    ...named.filter((name) => !isDeepStrictEqual(before?.[name], record[name])),
    ...changedKeys.map(customFieldName),
  ];

  // A rule that came after a record does not keep people from editing the rest of it.
  const earlier = before ? evaluate(model, { ...before, custom_fields: old }).problems : [];
  const problems = evaluate(model, { ...record, custom_fields: fields }).problems.filter(
    (problem) => changed_fields.includes(problem.field) || !earlier.some((each) => isDeepStrictEqual(each, problem)),
  );
  if (problems.length > 0) throw refusalForFields(problems);

  if (changedKeys.length > 0) {
    const subjectId = (await spec.subjectOf?.(record, work)) ?? id;
    await work.append(customValues, id, set({}, { subjectId, details: { fields } }));
  }
  if (before && changed_fields.length > 0)
    await work.append(customValues, id, changed({ entity_type: spec.type, entity_id: id, changed_fields }));
  return { ...record, custom_fields: fields };
}
