import { type Condition, operators, type Scalar } from '@hearth/contracts/forms';
import { ActionIcon, Autocomplete, Button, Group, Input, SegmentedControl, Select, Stack } from '@mantine/core';
import { Plus, X } from 'lucide-react';
import { useState } from 'react';
import type { FieldOptions, InputProps } from '../../blocks/form/field-options.ts';
import { humanize, Json } from '../../blocks/index.ts';
import { isShaped } from './definitions.ts';

export interface Testable {
  readonly path: string;
  readonly kind: string;
  readonly symbols?: readonly string[];
}

/** Of a field that is not known, what reads as a number or a truth value is taken for one. */
function valueOf(text: string, kind = 'unknown'): Scalar {
  if (['boolean', 'unknown'].includes(kind) && /^(true|false)$/.test(text)) return text === 'true';
  return ['money', 'int', 'decimal', 'number', 'unknown'].includes(kind) && /^-?\d+(\.\d+)?$/.test(text)
    ? Number(text)
    : text;
}

function Test({
  test,
  fields,
  onChange,
}: {
  test: Condition;
  fields: readonly Testable[];
  onChange: (test: Condition) => void;
}) {
  const [text, setText] = useState([test.value ?? []].flat().join(', '));
  const fieldAt = (path?: string) => fields.find((each) => each.path === path);
  const isBare = ({ operator }: Condition) => operator === 'is_present' || operator === 'is_absent';
  function change(next: Condition, typed = text) {
    const read = (part: string) => valueOf(part.trim(), fieldAt(next.field)?.kind);
    const value =
      isBare(next) || next.other_field
        ? undefined
        : next.operator === 'is_one_of'
          ? typed.split(',').map(read)
          : read(typed);
    setText(typed);
    onChange({ ...next, value });
  }
  const { kind, symbols = kind === 'boolean' ? ['true', 'false'] : [] } = fieldAt(test.field) ?? {};
  return (
    <Group gap={6} flex={1}>
      <Autocomplete
        aria-label="Field"
        placeholder="Field"
        flex="3 1 150px"
        data={fields.map(({ path }) => path)}
        value={test.field ?? ''}
        onChange={(field) => change({ ...test, field })}
      />
      <Select
        aria-label="Comparison"
        flex="2 1 120px"
        allowDeselect={false}
        data={operators.map((value) => ({ value, label: humanize(value).toLowerCase() }))}
        value={test.operator}
        onChange={(chosen) => change({ ...test, operator: operators.find((each) => each === chosen) })}
      />
      {!isBare(test) && (
        <Autocomplete
          aria-label="Value"
          placeholder={test.other_field ?? 'Value'}
          flex="2 1 110px"
          data={[...symbols]}
          value={text}
          onChange={(typed) => change({ ...test, other_field: undefined }, typed)}
        />
      )}
    </Group>
  );
}

function ConditionInput({ label, value, error, onChange, fields }: InputProps & { fields: readonly Testable[] }) {
  const condition = isShaped<Condition>(value) ? value : {};
  const join = condition.any ? 'any' : 'all';
  const tests = condition[join] ?? (condition.field === undefined ? [] : [condition]);
  // A test keeps half-typed text, which must not pass to the one that moves up.
  const [removals, setRemovals] = useState(0);
  const set = (next: Condition[], by: string = join) => onChange(next.length > 0 ? { [by]: next } : undefined);
  const isNested =
    [condition.all, condition.any, condition.field].filter(Boolean).length > 1 ||
    tests.some((each) => each.all ?? each.any);
  return (
    <Input.Wrapper label={label} labelElement="div" error={error} role="group" aria-label={label}>
      <Stack gap={6} my={4}>
        {isNested ? (
          <Json value={condition} />
        ) : (
          tests.map((test, index) => (
            <Group key={`${removals} ${index}`} gap={6} wrap="nowrap" align="start">
              <Test test={test} fields={fields} onChange={(next) => set(tests.with(index, next))} />
              <ActionIcon
                variant="subtle"
                color="gray"
                mt={4}
                aria-label="Remove test"
                onClick={() => (setRemovals(removals + 1), set(tests.toSpliced(index, 1)))}
              >
                <X size={16} />
              </ActionIcon>
            </Group>
          ))
        )}
        <Group gap="xs">
          <Button
            variant="default"
            size="xs"
            leftSection={<Plus size={14} />}
            onClick={() => set([...(isNested ? [] : tests), { field: '', operator: 'equals' }])}
          >
            {isNested ? 'Replace with a simple test' : 'Add a test'}
          </Button>
          {tests.length > 1 && !isNested && (
            <SegmentedControl
              size="xs"
              data={[
                { value: 'all', label: 'All must hold' },
                { value: 'any', label: 'Any may hold' },
              ]}
              value={join}
              onChange={(by) => set(tests, by)}
            />
          )}
        </Group>
      </Stack>
    </Input.Wrapper>
  );
}

export const conditionField = (label: string, fields: readonly Testable[]): FieldOptions => ({
  label,
  input: (props) => <ConditionInput {...props} fields={fields} />,
});
