import { MultiSelect, Select, type SelectProps, Text } from '@mantine/core';
import { listOf, type Schema, schemaAt, simplified } from '../../api/schema.ts';
import type { InputProps } from '../../blocks/form/field-options.ts';
import { humanize, labelOf } from '../../wording.ts';
import { useContracts } from '../operations/contracts.ts';
import { codeInWords, coreName } from './codes.ts';
import type { Testable } from './editing/conditions.ts';

/** The events that this release publishes, by core. A choice that is not among them is kept. */
function useEventChoices(chosen: readonly string[], labelled: (event: string) => string, withPatterns = false) {
  const { data = [], error } = useContracts();
  const published = data.filter((contract) => contract['x-status'] !== 'planned');
  const groups = [...Map.groupBy(published, ({ publisher = '' }) => publisher)].map(([core, contracts]) => ({
    group: coreName(core),
    names: [
      ...(withPatterns && contracts.some(({ name }) => name.startsWith(`${core}_`)) ? [`${core}_*`] : []),
      ...contracts.map(({ name }) => name),
    ],
  }));
  const others = chosen.filter((name) => !groups.some(({ names }) => names.includes(name)));
  const summaryOf = (name: string) =>
    name.endsWith('*')
      ? `Every event that begins with ${name.slice(0, -1)}`
      : data.find((contract) => contract.name === name)?.summary;
  return {
    searchable: true,
    nothingFoundMessage: error?.message ?? 'No such event',
    data: [...groups, { group: 'Others', names: others }].map(({ group, names }) => ({
      group,
      items: names.map((value) => ({ value, label: labelled(value) })),
    })),
    renderOption: ({ option }: { option: { value: string; label: string } }) => (
      <div>
        {option.label}
        <Text size="xs" c="dimmed">
          {summaryOf(option.value)}
        </Text>
      </div>
    ),
  };
}

/** By their names on the wire, which are what a receiver sees. */
export function EventsInput({ value, onChange, ...input }: InputProps) {
  const chosen = listOf(value).map(String);
  return (
    <MultiSelect
      {...input}
      {...useEventChoices(chosen, String, true)}
      required
      hidePickedOptions
      placeholder="Search the catalogue"
      value={chosen}
      onChange={(events) => onChange(events.length > 0 ? events : undefined)}
    />
  );
}

export const EventSelect = (select: SelectProps) => (
  <Select {...useEventChoices(select.value ? [select.value] : [], codeInWords)} {...select} />
);

type PayloadField = Testable & { readonly isId: boolean };

function fieldsIn(schema: Schema | undefined, prefix = ''): PayloadField[] {
  return Object.entries(schema?.properties ?? {}).flatMap(([key, outer]): PayloadField[] => {
    const own = simplified(outer);
    const { type, format, enum: symbols, properties } = own.items ?? own;
    if (properties) return own.items ? [] : fieldsIn(own, `${prefix}${key}.`);
    const single = symbols
      ? 'select'
      : format === 'date'
        ? 'date'
        : type === 'boolean'
          ? type
          : type === 'string'
            ? 'text'
            : 'number';
    return [
      {
        field_name: prefix + key,
        field_label: prefix ? `${humanize(prefix.slice(0, -1))}: ${labelOf(key)}` : labelOf(key),
        field_type: own.items ? 'multi_select' : single,
        options: symbols
          ?.filter((each) => typeof each === 'string')
          .map((value) => ({ value, label: humanize(value) })),
        isId: format === 'uuid' && !own.items,
      },
    ];
  });
}

export function usePayloadFields(event: string): PayloadField[] {
  const contract = useContracts().data?.find((each) => each.name === event || each['x-aliases'].includes(event));
  return fieldsIn(schemaAt(contract?.payload, 'payload'));
}
