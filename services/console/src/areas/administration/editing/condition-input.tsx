import type { Condition } from '@hearth/contracts/forms';
import { Group, SegmentedControl, Select } from '@mantine/core';
import { asGroup, blankTest, isGroup, operatorInWords, operatorsFor, type Testable, takesValue } from './conditions.ts';
import { AddButton, type InputOf, Items, Labelled } from './inputs.tsx';
import { ValueInput } from './value-input.tsx';

export const fieldOptions = (fields: readonly Testable[]) =>
  fields.map(({ field_name, field_label }) => ({ value: field_name, label: field_label }));

type Props = Omit<InputOf<Condition>, 'label'> & { readonly fields: readonly Testable[] };

function Test({
  test,
  fields,
  onChange,
}: {
  test: Condition;
  fields: Props['fields'];
  onChange: (test: Condition) => void;
}) {
  const { operator, other_field } = test;
  const field = fields.find(({ field_name }) => field_name === test.field);
  const operators = [...new Set([...(field ? operatorsFor[field.field_type] : []), ...(operator ? [operator] : [])])];
  const others = fields.filter((each) => each !== field && each.field_type === field?.field_type);
  const isOrdered = field?.field_type === 'number' || field?.field_type === 'date';
  const hasValue = field !== undefined && takesValue(operator);

  function chooseField(name: string | null) {
    const chosen = fields.find(({ field_name }) => field_name === name);
    if (chosen) onChange({ field: chosen.field_name, operator: operatorsFor[chosen.field_type][0] });
  }
  function chooseOperator(name: string | null) {
    const next = operators.find((each) => each === name);
    const keepsValue = takesValue(next) && next !== 'is_one_of' && operator !== 'is_one_of';
    onChange({ ...(keepsValue && test), field: test.field, operator: next });
  }
  return (
    <div className="fields">
      <Select
        label="Field"
        searchable
        allowDeselect={false}
        data={fieldOptions(fields)}
        value={test.field || null}
        onChange={chooseField}
      />
      <Select
        label="Test"
        allowDeselect={false}
        disabled={!field}
        data={operators.map((value) => ({ value, label: operatorInWords(value, field) }))}
        value={operator ?? null}
        onChange={chooseOperator}
      />
      {hasValue && !other_field && (
        <ValueInput
          key={test.field}
          label="Value"
          field={field}
          isList={operator === 'is_one_of'}
          value={test.value}
          onChange={(value) => onChange({ ...test, value })}
        />
      )}
      {hasValue && (other_field || (isOrdered && others.length > 0)) && (
        <Select
          label={other_field ? 'Another field' : 'Or another field'}
          clearable
          data={fieldOptions(others)}
          value={other_field ?? null}
          onChange={(name) => onChange({ field: test.field, operator, other_field: name ?? undefined })}
        />
      )}
    </div>
  );
}

/** A group with nothing left in it is no condition, and goes. */
function Parts({ value, fields, onChange, isInner }: Props & { isInner?: boolean }) {
  const { match, parts } = asGroup(value);
  const change = (next: readonly Condition[], by: string = match) => {
    const kept = next.filter((part) => Object.keys(part).length > 0);
    onChange(kept.length > 0 ? { [by]: kept } : undefined);
  };
  return (
    <>
      {(parts.length > 1 || isInner) && (
        <SegmentedControl
          size="xs"
          mb="xs"
          data={[
            { value: 'all', label: 'All of these' },
            { value: 'any', label: 'Any of these' },
          ]}
          value={match}
          onChange={(by) => change(parts, by)}
        />
      )}
      <Items noun="Condition" items={parts} onChange={change}>
        {(part, set) =>
          isGroup(part) ? (
            <Parts isInner value={part} fields={fields} onChange={(next) => set(next ?? {})} />
          ) : (
            <Test test={part} fields={fields} onChange={set} />
          )
        }
      </Items>
      <Group gap="xs">
        <AddButton onClick={() => change([...parts, blankTest()])}>Add condition</AddButton>
        {!isInner && parts.length > 0 && (
          <AddButton onClick={() => change([...parts, { [match === 'all' ? 'any' : 'all']: [blankTest()] }])}>
            Add group
          </AddButton>
        )}
      </Group>
    </>
  );
}

export const ConditionInput = ({ label, error, ...parts }: Props & { label: string }) => (
  <Labelled label={label} error={error}>
    <Parts {...parts} />
  </Labelled>
);
