import { Select, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { pickerFor } from '../api/names.ts';
import { choicesOf, type Schema, schemaAt } from '../api/schema.ts';
import { humanize, labelOf } from '../wording.ts';
import type { Settings } from './address-state.ts';
import { toInstant, toLocalTime } from './form/local-time.ts';
import { PickerInput } from './form/picker-input.tsx';

interface FilterProps {
  readonly name: string;
  readonly schema: Schema;
  readonly value: string | undefined;
  readonly onChange: (value: string) => void;
}

const yesAndNo = [
  { value: 'true', label: 'Yes' },
  { value: 'false', label: 'No' },
];

function Filter({ name, schema, value = '', onChange }: FilterProps) {
  const typed = useDebouncedCallback(onChange, 300);
  const label = schema.title ?? labelOf(name);
  const shared = { size: 'xs', w: 158, 'aria-label': label, placeholder: label };
  const choices =
    schema.type === 'boolean'
      ? yesAndNo
      : choicesOf(schema.items ?? schema)
          ?.map(String)
          .map((each) => ({ value: each, label: schema.format === 'code' ? each : humanize(each) }));
  if (choices) {
    const data =
      schema.type === 'boolean' ? choices.map((each) => ({ ...each, label: `${label}: ${each.label}` })) : choices;
    return (
      <Select
        {...shared}
        data={data}
        clearable
        searchable={data.length > 10}
        value={value || null}
        onChange={(next) => onChange(next ?? '')}
      />
    );
  }
  if (schema.format === 'uuid' && pickerFor(name))
    return <PickerInput {...shared} of={name} value={value || undefined} onChange={(next) => onChange(next ?? '')} />;
  if (schema.format === 'date' || schema.format === 'date-time') {
    const hasTime = schema.format === 'date-time';
    const caption = label.replace(/ date$/, '');
    return (
      <TextInput
        {...shared}
        w="auto"
        type={hasTime ? 'datetime-local' : 'date'}
        leftSection={
          <span className="muted" style={{ fontSize: 12, whiteSpace: 'nowrap' }}>
            {caption}
          </span>
        }
        leftSectionWidth={caption.length * 6.5 + 20}
        defaultValue={hasTime ? toLocalTime(value) : value}
        onChange={({ target }) => typed(hasTime ? (toInstant(target.value) ?? '') : target.value)}
      />
    );
  }
  return <TextInput {...shared} defaultValue={value} onChange={({ target }) => typed(target.value.trim())} />;
}

interface Props {
  readonly names: readonly string[];
  readonly schema: Schema;
  readonly values: Settings;
  readonly onChange: (changes: Settings) => void;
}

/** A control for each of the named parameters. One that is cleared becomes empty text. */
export const Filters = ({ names, schema, values, onChange }: Props) =>
  names.map((name) => (
    <Filter
      key={name}
      name={name}
      schema={schemaAt(schema, name) ?? {}}
      value={values[name]}
      onChange={(value) => onChange({ [name]: value })}
    />
  ));

/** The named parameters that have a value: the user's, or else the one to start with. */
export function chosen(names: readonly string[], settings: Settings, initial: object = {}): Record<string, string> {
  const all: Record<string, unknown> = { ...initial, ...settings };
  return Object.fromEntries(
    names.filter((name) => all[name] !== undefined && all[name] !== '').map((name) => [name, String(all[name])]),
  );
}
