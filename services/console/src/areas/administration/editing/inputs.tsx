import { ActionIcon, Button, Group, Input, TextInput } from '@mantine/core';
import { ArrowDown, ArrowUp, Plus, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { listOf } from '../../../api/schema.ts';
import type { FieldOptions } from '../../../blocks/form/field-options.ts';
import { MultiPickerInput } from '../../../blocks/form/picker-input.tsx';

export interface InputOf<Value> {
  readonly label: string;
  readonly error?: string;
  readonly value: Value | undefined;
  readonly onChange: (value: Value | undefined) => void;
}

/** One line of text, where the schema's length or format would give a text area or ask for a picker. */
export const oneLine = (label: string, help: string, isRequired = true): FieldOptions => ({
  label,
  isRequired,
  input: ({ value, error, onChange }) => (
    <TextInput
      {...{ label, error }}
      description={help}
      required={isRequired}
      autoComplete="off"
      value={typeof value === 'string' ? value : ''}
      onChange={({ target }) => onChange(target.value.trim())}
    />
  ),
});

/** To the API an empty list admits nobody, so taking the last role away leaves the list out. */
export const limitedToRoles = (label: string, help?: string): FieldOptions => ({
  label,
  input: ({ value, error, onChange }) => (
    <MultiPickerInput
      {...{ label, error }}
      of="role"
      description={help}
      placeholder={value === undefined ? 'Every role' : listOf(value).length === 0 ? 'No role' : undefined}
      value={listOf(value).map(String)}
      onChange={(roles) => onChange(roles.length > 0 ? roles : undefined)}
    />
  ),
});

export const Labelled = (props: { label: string; help?: string; error?: string; children: ReactNode }) => (
  <fieldset>
    <legend>{props.label}</legend>
    {props.help && <Input.Description mb="xs">{props.help}</Input.Description>}
    {props.children}
    {props.error && <Input.Error mt="xs">{props.error}</Input.Error>}
  </fieldset>
);

export const AddButton = ({ onClick, children }: { onClick: () => void; children: string }) => (
  <Button variant="default" size="xs" leftSection={<Plus size={14} />} onClick={onClick}>
    {children}
  </Button>
);

interface ItemsProps<Item> {
  /** What one is called. */
  readonly noun: string;
  readonly items: readonly Item[];
  readonly onChange: (items: Item[]) => void;
  readonly isOrdered?: boolean;
  readonly children: (item: Item, change: (next: Item) => void) => ReactNode;
}

/** A list's items, each with buttons to move and remove it. */
export function Items<Item>({ noun, items, onChange, isOrdered, children }: ItemsProps<Item>) {
  // Controls keep half-typed text, which must not pass to the item that moves up.
  const [removals, setRemovals] = useState(0);
  return items.map((item, index) => {
    const name = `${noun} ${index + 1}`;
    const move = (by: number) => onChange(items.toSpliced(index, 1).toSpliced(index + by, 0, item));
    function remove() {
      setRemovals(removals + 1);
      onChange(items.toSpliced(index, 1));
    }
    const button = { variant: 'subtle', color: 'gray', bg: 'transparent' };
    return (
      <div key={`${removals} ${index}`} className="line" role="group" aria-label={name}>
        <div style={{ flex: 1, minWidth: 0 }}>{children(item, (next) => onChange(items.with(index, next)))}</div>
        <Group gap={0} wrap="nowrap" mt={4}>
          {isOrdered && (
            <>
              <ActionIcon {...button} aria-label={`Move ${name} up`} disabled={index === 0} onClick={() => move(-1)}>
                <ArrowUp size={16} />
              </ActionIcon>
              <ActionIcon
                {...button}
                aria-label={`Move ${name} down`}
                disabled={index === items.length - 1}
                onClick={() => move(1)}
              >
                <ArrowDown size={16} />
              </ActionIcon>
            </>
          )}
          <ActionIcon {...button} aria-label={`Remove ${name}`} onClick={remove}>
            <X size={16} />
          </ActionIcon>
        </Group>
      </div>
    );
  });
}
