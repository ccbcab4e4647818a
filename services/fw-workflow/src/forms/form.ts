import {
  ConditionShape,
  evaluate,
  type FieldChanges,
  FieldDefinition,
  FieldRule,
  type FieldValues,
  type FormModel,
  Key,
  Line,
  problemWithDefinition,
  Shape,
  Text,
} from '@hearth/contracts';
import { invalid, isNotAmong, type Problem, type Refusal, refusalForFields } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import { versioned } from '../definitions/versioned.ts';
import { knownAnswers, problemsWithCondition, repeats } from '../language/known.ts';
import { Name } from '../shapes.ts';

const { Optional } = Type;

/** Every revision of a submission is kept, so one is kept small. */
const MAX_ANSWER_BYTES = 48 * 1024;

export const Form = Shape({
  name: Line(200),
  description: Optional(Text(2000)),
  fields: Type.Array(
    Shape({ ...FieldDefinition.properties, show_if: Optional(ConditionShape), hide_if: Optional(ConditionShape) }),
    { minItems: 1, maxItems: 100 },
  ),
  rules: Optional(Type.Array(FieldRule, { maxItems: 100 })),
  signatures: Optional(
    Type.Array(
      Shape({
        key: Name,
        label: Line(100),
        /** Who may sign. Left out: whoever hands the form in. */
        roles: Optional(Type.Array(Key, { minItems: 1, maxItems: 20 })),
      }),
      { maxItems: 5 },
    ),
  ),
});
export type Form = Static<typeof Form>;

export const forms = versioned<Form>('form', 'FORM_NOT_FOUND');

export const modelOf = ({ fields, rules = [] }: Form): FormModel => ({
  fields: fields.map((field) => ({ ...field, field_name: field.field_key })),
  rules,
});

export function problemsWithForm({ fields, rules = [], signatures = [] }: Form): Problem[] {
  const known = knownAnswers(fields);
  const keys = fields.map(({ field_key }) => field_key);
  return [
    ...repeats(keys, (index) => `fields.${index}.field_key`),
    ...repeats(
      signatures.map(({ key }) => key),
      (index) => `signatures.${index}.key`,
    ),
    ...fields.flatMap((field, index) => {
      const [part, problem] = problemWithDefinition(field) ?? [];
      return [
        ...(problem ? [{ field: `fields.${index}.${part}`, problem }] : []),
        ...problemsWithCondition(`fields.${index}.show_if`, field.show_if, known),
        ...problemsWithCondition(`fields.${index}.hide_if`, field.hide_if, known),
      ];
    }),
    ...rules.flatMap(({ field_name, conditions }, index) => [
      ...(keys.includes(field_name)
        ? []
        : [{ field: `rules.${index}.field_name`, problem: isNotAmong(field_name, keys, 'a field') }]),
      ...problemsWithCondition(`rules.${index}.conditions`, conditions, known),
    ]),
  ];
}

export const defaultsOf = ({ fields }: Form): FieldValues =>
  Object.fromEntries(
    fields.flatMap(({ field_key, default_value }) => (default_value === undefined ? [] : [[field_key, default_value]])),
  );

/** An answer to a question that is not asked is not kept. Taking one away can hide another question in turn. */
function visibleOf(model: FormModel, answers: FieldValues): FieldValues {
  const { states } = evaluate(model, answers);
  const kept = Object.entries(answers).filter(([key]) => states.get(key)?.isVisible);
  return kept.length === Object.keys(answers).length ? answers : visibleOf(model, Object.fromEntries(kept));
}

/** The answers to keep. A draft may lack what is required, but what it has must be valid. */
export function answersFor(
  form: Form,
  before: FieldValues,
  changes: FieldChanges,
  isDraft: boolean,
): FieldValues | Refusal {
  const keys = form.fields.map(({ field_key }) => field_key);
  const stray = Object.keys(changes).find((key) => !keys.includes(key));
  if (stray !== undefined)
    return invalid([
      { field: `answers.${stray.slice(0, 64)}`, problem: isNotAmong(stray, keys, 'a field of the form') },
    ]);
  const given = Object.entries({ ...before, ...changes }).flatMap(([key, value]) =>
    value === null ? [] : [[key, value] as const],
  );
  if (Buffer.byteLength(JSON.stringify(given)) > MAX_ANSWER_BYTES)
    return invalid([{ field: 'answers', problem: `must be at most ${MAX_ANSWER_BYTES / 1024} kB in all` }]);
  const model = modelOf(form);
  const answers = visibleOf(model, Object.fromEntries(given));
  const problems = evaluate(model, answers)
    .problems.filter(({ problem }) => !isDraft || problem !== 'is required')
    .map(({ field, problem }) => ({ field: `answers.${field}`, problem }));
  return problems.length > 0 ? refusalForFields(problems) : answers;
}
