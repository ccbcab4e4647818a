import { evaluate } from '@hearth/contracts/forms';
import { Stack } from '@mantine/core';
import { isRecord, type Schema } from '../../api/schema.ts';
import { Control } from '../../blocks/form/control.tsx';
import type { Body } from '../../blocks/index.ts';
import { type FormDefinition, shaped } from './definitions.ts';

export type Answers = Body<'POST /fw/submissions'>['answers'];
type Question = FormDefinition['fields'][number];

function schemaOf({ field_type, validation_rules }: Question): Schema {
  if (field_type === 'multi_select') return { type: 'array', items: { type: 'string' } };
  if (field_type === 'date') return { type: 'string', format: 'date' };
  if (field_type === 'text') return { type: 'string', maxLength: validation_rules?.maxLength ?? 5000 };
  return { type: field_type === 'select' ? 'string' : field_type };
}

/** A box that is not ticked is an answer too. */
export const defaultsOf = ({ fields }: FormDefinition): Answers =>
  Object.fromEntries(
    fields.flatMap(({ field_key, field_type, default_value = field_type === 'boolean' ? false : undefined }) =>
      default_value === undefined ? [] : [[field_key, default_value]],
    ),
  );

interface Props {
  readonly form: FormDefinition;
  readonly answers: unknown;
  readonly onChange: (answers: Answers) => void;
  /** As the API names them. */
  readonly problems?: Readonly<Record<string, string>>;
}

/** A form's questions. The server decides which are asked with the same code. */
export function Questions({ form: { fields, rules = [] }, answers: given, onChange, problems = {} }: Props) {
  const answers = isRecord(given) ? given : {};
  const model = { fields: fields.map((field) => ({ ...field, field_name: field.field_key })), rules };
  const { states } = evaluate(shaped(model), answers);
  return (
    <Stack>
      {fields.map((field, index) => {
        const { field_key: key, field_label, help_text, options } = field;
        const { isVisible = true, isRequired = false } = states.get(key) ?? {};
        const offered = options?.filter(
          ({ value, is_active = true }, place) =>
            value && is_active && options.findIndex((each) => each.value === value) === place,
        );
        return (
          isVisible && (
            <Control
              key={index}
              name="answer"
              label={field_label}
              schema={schemaOf(field)}
              options={{ help: help_text, options: field.field_type.endsWith('select') ? (offered ?? []) : undefined }}
              isRequired={isRequired}
              error={problems[`answers.${key}`]}
              value={answers[key]}
              onChange={(value) => onChange(shaped({ ...answers, [key]: value === '' ? null : (value ?? null) }))}
              onFile={() => {}}
            />
          )
        );
      })}
    </Stack>
  );
}
