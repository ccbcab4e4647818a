import { Checkbox, Group, TextInput } from '@mantine/core';
import type { Body } from '../../../blocks/index.ts';
import { AddButton, type InputOf, Items, Labelled } from '../editing/inputs.tsx';

export type Choice = Body<'POST /pf/picklists'>['items'][number];

/** Records hold a choice's value, so it is made once, from the first label, and outlives any rewording. */
export const withValues = (choices: readonly Choice[] = []) =>
  choices
    .filter(({ label }) => label.trim() !== '')
    .map((choice) => ({
      ...choice,
      value: choice.value || choice.label.trim().toLowerCase().replace(/\s+/g, '_').slice(0, 100),
    }));

export const ChoicesInput = ({ label, error, value = [], onChange }: InputOf<Choice[]>) => (
  <Labelled label={label} error={error} help="To retire a choice that records already have, stop offering it.">
    <Items noun="Choice" items={value} onChange={onChange} isOrdered>
      {(choice, change) => (
        <Group gap="sm">
          <TextInput
            flex="1 1 140px"
            aria-label="Choice"
            value={choice.label}
            onChange={({ target }) => change({ ...choice, label: target.value })}
          />
          <Checkbox
            label="Offered"
            checked={choice.is_active !== false}
            onChange={({ target }) => change({ ...choice, is_active: target.checked })}
          />
        </Group>
      )}
    </Items>
    <AddButton onClick={() => onChange([...value, { value: '', label: '' }])}>Add choice</AddButton>
  </Labelled>
);
