import { type __BaseInputProps, type BoxProps, MultiSelect, Select } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { nameIn, nameOf, pageFor, pickerFor } from '../../api/names.ts';
import { LARGEST_PAGE, rowsOf, totalOf } from '../../api/rows.ts';
import { valueAt } from '../../api/schema.ts';
import { findSpec } from '../../api/specs.ts';
import type { Picker } from '../../area.ts';
import type { FieldOptions, Option } from './field-options.ts';

type Narrowing = Pick<FieldOptions, 'query' | 'where'>;

interface Props
  extends Narrowing,
    BoxProps,
    Pick<__BaseInputProps, 'label' | 'description' | 'error' | 'required' | 'size'> {
  /** The id field whose picker to use. */
  readonly of: string;
  readonly placeholder?: string;
  readonly disabled?: boolean;
}

const MAX_PAGES = 20;

/** The server searches where it can. Otherwise the list is read whole, and searched here. */
async function optionsOf(picker: Picker, { query, where = {} }: Narrowing, search: string): Promise<Option[]> {
  const isSearchable = (await findSpec(picker.list))?.query.properties?.search !== undefined;
  const rows: unknown[] = [];
  for (let page = 1; page <= (isSearchable ? 1 : MAX_PAGES); page++) {
    const answer = await pageFor(picker, { ...query, search, page });
    rows.push(...rowsOf(answer));
    if (page * LARGEST_PAGE >= totalOf(answer) || valueAt(answer, 'page') === undefined) break;
  }
  const wanted = rows.filter((row) => Object.entries(where).every(([field, value]) => valueAt(row, field) === value));
  const options = await Promise.all(
    wanted.map(async (row) => ({ value: String(valueAt(row, picker.id)), label: await picker.label(row, nameOf) })),
  );
  return isSearchable ? options : options.filter(({ label }) => label.toLowerCase().includes(search.toLowerCase()));
}

function useChoices(field: string, narrowing: Narrowing, ids: readonly string[]) {
  const picker = pickerFor(field);
  const [typed, setTyped] = useState('');
  const [isOpen, setIsOpen] = useState(false);
  const { data: picked = [] } = useQuery({
    queryKey: ['picked', picker?.list, ids],
    queryFn: () => Promise.all(ids.map(async (value) => ({ value, label: await nameIn(picker, value) }))),
    placeholderData: keepPreviousData,
  });
  // The input shows the chosen record's name, which is not a search.
  const [search] = useDebouncedValue(picked.some(({ label }) => label === typed) ? '' : typed.trim(), 200);
  const found = useQuery({
    queryKey: ['options', picker?.list, narrowing, search],
    queryFn: () => (picker ? optionsOf(picker, narrowing, search) : []),
    enabled: isOpen,
    placeholderData: keepPreviousData,
  });
  const options = found.data ?? [];
  return {
    data: [...new Map([...options, ...picked].map((option) => [option.value, option])).values()],
    filter: () => options.slice(0, LARGEST_PAGE),
    searchable: true,
    onSearchChange: setTyped,
    onDropdownOpen: () => setIsOpen(true),
    nothingFoundMessage: found.error?.message ?? (found.isFetching ? 'Searching…' : 'Nothing matches'),
  };
}

/** Chooses a record by its name, and gives its id. */
export function PickerInput({
  of,
  query,
  where,
  value,
  onChange,
  ...input
}: Props & { value: string | undefined; onChange: (id: string | undefined) => void }) {
  const choices = useChoices(of, { query, where }, value ? [value] : []);
  return (
    <Select
      {...input}
      {...choices}
      clearable={!input.required}
      allowDeselect={false}
      value={value ?? null}
      onChange={(id) => onChange(id ?? undefined)}
    />
  );
}

export function MultiPickerInput({
  of,
  query,
  where,
  value,
  onChange,
  ...input
}: Props & { value: string[]; onChange: (ids: string[]) => void }) {
  return <MultiSelect {...input} {...useChoices(of, { query, where }, value)} value={value} onChange={onChange} />;
}
