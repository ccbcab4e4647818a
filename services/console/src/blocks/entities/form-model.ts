// A form holds custom fields beside the built-in ones, under keys such as `custom_fields.shoe_size`. That is how
// layouts and the server's errors name them.
import type { Section } from '@hearth/contracts/forms';
import { isRecord, type Schema } from '../../api/schema.ts';
import type { FieldOptions, FieldsOptions } from '../form/field-options.ts';
import { customFieldsOf, type Model, ownLabelOf, schemaOfField } from './model.ts';

const PREFIX = 'custom_fields.';

export function flattened(record: unknown): Record<string, unknown> {
  const { custom_fields, ...rest } = isRecord(record) ? record : {};
  const custom = Object.entries(isRecord(custom_fields) ? custom_fields : {});
  return { ...rest, ...Object.fromEntries(custom.map(([key, value]) => [PREFIX + key, value])) };
}

export function nested(values: unknown): Record<string, unknown> {
  const entries = Object.entries(isRecord(values) ? values : {});
  const custom = entries
    .filter(([key]) => key.startsWith(PREFIX))
    .map(([key, value]) => [key.slice(PREFIX.length), value]);
  return {
    ...Object.fromEntries(entries.filter(([key]) => !key.startsWith(PREFIX))),
    ...(custom.length > 0 && { custom_fields: Object.fromEntries(custom) }),
  };
}

export function withCustomFields(schema: Schema, model: Model | undefined, isNew: boolean): Schema {
  const { custom_fields: _opaque, ...builtIn } = schema.properties ?? {};
  const custom = customFieldsOf(model).map((field) => [
    field.field_name,
    { anyOf: [schemaOfField(field), { type: 'null' }], default: isNew ? field.default_value : undefined },
  ]);
  return { ...schema, properties: { ...builtIn, ...Object.fromEntries(custom) } };
}

/** The page's options, with what the organization's rules say about these values laid over them. */
export function judged(model: Model, schema: Schema, values: object, fields: FieldsOptions, isNew: boolean) {
  const { states, problems } = model.evaluate(nested(values));
  const options: Record<string, FieldOptions | undefined> = { ...fields };
  for (const name of model.hidden_fields ?? []) options[name] = { isHidden: true };
  for (const field of model.fields) {
    const { field_name: name, is_built_in } = field;
    const { isVisible = true, isRequired = false, isEditable = true } = states.get(name) ?? {};
    const isNeeded = schema.required?.includes(name);
    const choices = field.options?.filter(({ is_active = true }) => is_active);
    options[name] = {
      ...fields[name],
      ...(!is_built_in && { help: field.help_text, options: choices, allowsOther: field.validation_rules?.allowOther }),
      label: ownLabelOf(field) ?? fields[name]?.label,
      ...(isRequired && { isRequired }),
      ...(!isEditable && { isReadOnly: true, isWithheld: true }),
      ...(!isNeeded && (!isVisible || (isNew && !isEditable)) && { isHidden: true }),
    };
  }
  const shown = problems.filter(({ field }) => schema.properties?.[field] && !options[field]?.isHidden);
  return { options, problems: shown };
}

/**
 * The layout's sections, or else the custom fields' groups. A field that the layout leaves out is not shown, unless it
 * is required or the layout could not have named it.
 */
export function sectionsOf(model: Model, schema: Schema, options: FieldsOptions): Section[] {
  const groups = Map.groupBy(customFieldsOf(model), ({ field_group }) => field_group ?? '');
  const named = [...groups].filter(([name]) => name).map(([section_name, fields]) => ({ section_name, fields }));
  const sections: Section[] = model.sections ?? named;
  const isPlaced = (name: string) =>
    sections.some(({ fields }) => fields.some(({ field_name }) => field_name === name));
  const isWanted = (name: string) =>
    !model.sections ||
    schema.required?.includes(name) ||
    options[name]?.isRequired ||
    !model.fields.some(({ field_name }) => field_name === name);
  const rest = Object.keys(schema.properties ?? {}).filter((name) => !isPlaced(name) && isWanted(name));
  return [{ section_name: '', fields: rest.map((field_name) => ({ field_name })) }, ...sections]
    .map((section) => ({
      ...section,
      fields: section.fields.filter(
        ({ field_name }) => schema.properties?.[field_name] && !options[field_name]?.isHidden,
      ),
    }))
    .filter(({ fields }) => fields.length > 0);
}
