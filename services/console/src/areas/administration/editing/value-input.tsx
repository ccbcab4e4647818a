import type { Scalar } from '@hearth/contracts/forms';
import { Select } from '@mantine/core';
import { pickerFor } from '../../../api/names.ts';
import type { Schema } from '../../../api/schema.ts';
import { Control } from '../../../blocks/form/control.tsx';
import type { Testable } from './conditions.ts';
import type { InputOf } from './inputs.tsx';

const isScalar = (value: unknown): value is Scalar =>
  ['string', 'number', 'boolean'].includes(typeof value) && value !== '';

/** A value of a field's own type, or a list of them. */
export function ValueInput({
  field,
  isList,
  onChange,
  ...input
}: InputOf<Scalar | Scalar[]> & { field: Testable; isList: boolean }) {
  const { field_name: name, field_type: type, options } = field;
  if (type === 'boolean')
    return (
      <Select
        {...input}
        clearable
        data={['Yes', 'No']}
        value={input.value === undefined ? null : input.value ? 'Yes' : 'No'}
        onChange={(answer) => onChange(answer === null ? undefined : answer === 'Yes')}
      />
    );
  const one: Schema = type === 'number' ? { type } : { type: 'string', format: type === 'date' ? type : undefined };
  function change(next: unknown) {
    if (Array.isArray(next)) onChange(next.length > 0 ? next.filter(isScalar) : undefined);
    else onChange(isScalar(next) ? next : undefined);
  }
  return (
    <Control
      {...input}
      name="value"
      error={input.error}
      schema={isList ? { type: 'array', items: one } : one}
      options={{
        options,
        picker: !name.startsWith('custom_fields.') && name.endsWith('_id') && pickerFor(name) ? name : undefined,
      }}
      isRequired={false}
      onChange={change}
      onFile={() => {}}
    />
  );
}
