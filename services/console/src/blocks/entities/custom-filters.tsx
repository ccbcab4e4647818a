import { Select } from '@mantine/core';
import type { Settings } from '../address-state.ts';
import { customFieldsOf, type Model } from './model.ts';

const filterable = (model: Model | undefined) =>
  customFieldsOf(model)
    .filter(({ options }) => options)
    .slice(0, 3);

/** A list's `custom_fields` parameter, if any of them is chosen. */
export function customQuery(model: Model | undefined, settings: Settings): { custom_fields?: string } {
  const chosen = filterable(model).flatMap(({ field_key, field_name }) =>
    settings[field_name] ? [[field_key, settings[field_name]]] : [],
  );
  return chosen.length > 0 ? { custom_fields: JSON.stringify(Object.fromEntries(chosen)) } : {};
}

/** Filters for the first three custom fields that have choices. */
export const CustomFilters = ({
  model,
  values,
  onChange,
}: {
  model: Model | undefined;
  values: Settings;
  onChange: (changes: Settings) => void;
}) =>
  filterable(model).map(({ field_name: name, field_label: label, options }) => (
    <Select
      key={name}
      size="xs"
      w={158}
      clearable
      aria-label={label}
      placeholder={label}
      data={options}
      value={values[name] ?? null}
      onChange={(value) => onChange({ [name]: value ?? undefined })}
    />
  ));
