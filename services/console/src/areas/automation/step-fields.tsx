import type { FieldsOptions } from '../../blocks/form/field-options.ts';
import { useApi } from '../../blocks/index.ts';
import { conditionField, type Testable } from './condition-input.tsx';
import { type FormDefinition, nameOfStep, type Step, shaped, type Workflow } from './definitions.ts';
import { useEvents } from './events.tsx';
import { outcomesOf, undoneBy } from './wiring.ts';

export const testableAnswers = ({ fields }: FormDefinition, prefix = ''): Testable[] =>
  fields.flatMap(({ field_key, field_type, options }) =>
    field_key
      ? [
          {
            path: prefix + field_key,
            kind: field_type,
            symbols: [...new Set(options?.flatMap(({ value }) => value ?? []))],
          },
        ]
      : [],
  );

const plainly = (values: readonly string[]) => [...new Set(values)].map((value) => ({ value, label: value }));
const FEEL = { as: 'multiline', help: 'In FEEL, such as trigger.payment_amount >= 500' } as const;

/** How the editor draws the fields of the trigger and of the chosen step. */
export function useStepFields({ trigger, steps }: Workflow, step: Step | undefined): FieldsOptions {
  const { eventField, fieldsOf, optionsOf } = useEvents();
  const formId = 'form_id' in trigger ? trigger.form_id : undefined;
  const form = useApi('GET /fw/forms/{id}', { path: { id: formId ?? '' } }, { enabled: Boolean(formId) }).data;
  const operations = useApi('GET /fw/operations', {}, { enabled: step?.type === 'command' }).data?.operations ?? [];
  const tables =
    useApi('GET /fw/query-tables', { query: { page_size: 100 } }, { enabled: step?.type === 'query' }).data
      ?.query_tables ?? [];

  const event = 'event' in trigger ? trigger.event : undefined;
  const given = form ? testableAnswers(shaped(form.definition), 'answers.') : fieldsOf(event);
  const inScope = given.map((field) => ({ ...field, path: `trigger.${field.path}` }));
  const others = steps.filter((each) => each !== step && !undoneBy(each));
  const otherSteps = others.map((each) => ({ value: each.id, label: `${nameOfStep(each)} (${each.id})` }));
  const followed = others.filter(({ id }) => step?.after?.some((edge) => edge.step === id));
  const operation = operations.find((each) => step?.type === 'command' && each.operation === step.operation);
  const columns = {
    options: plainly(
      tables.find((each) => step?.type === 'query' && each.table_name === step.table_name)?.columns ?? [],
    ),
  };
  const needing = (names: readonly string[] = []) => ({
    help: names.length > 0 ? `Needs ${names.join(', ')}` : undefined,
  });

  return {
    name: { isWide: true },
    'trigger.type': { label: 'Starts with' },
    'trigger.event': eventField('Event', { takesPattern: trigger.type === 'event' }),
    'trigger.condition': conditionField('Only if', given),
    'trigger.date_field': { options: optionsOf(event, 'date', 'timestamp') },
    'trigger.offset_days': { help: 'Negative for days before' },
    'trigger.cron': { label: 'Schedule', help: 'Minute, hour, day, month, weekday: 0 9 * * MON' },
    'steps.type': { isHidden: true },
    'steps.id': { isHidden: true },
    'steps.after': {
      label: 'Follows',
      help: 'With nothing here, it follows the trigger.',
      isHidden: Boolean(step && undoneBy(step)),
    },
    'steps.after.step': { options: otherSteps },
    'steps.after.on': { label: 'If it ends with', options: plainly([...followed.flatMap(outcomesOf), 'error']) },
    'steps.undoes': { label: 'Undoes, on failure', options: otherSteps },
    'steps.condition': conditionField('Tests', inScope),
    'steps.expression': FEEL,
    'steps.cases.condition': conditionField('Tests', inScope),
    'steps.cases.expression': FEEL,
    'steps.variables.expression': FEEL,
    'steps.event': eventField('Event'),
    'steps.field': { options: optionsOf(step?.type === 'wait_for_event' && step.event, 'uuid', 'code') },
    'steps.message': { help: `It can quote values, as in {{ ${inScope.at(-1)?.path ?? 'today'} }}` },
    'steps.roles': { picker: 'role' },
    'steps.user_ids': { label: 'People' },
    'steps.to_user': { label: 'And the user in', help: 'Such as {{ event.user_id }}' },
    'steps.connection_id': { picker: 'api_connection_id' },
    'steps.operation': {
      isWide: true,
      options: operations.flatMap((each) =>
        each.columns ? [] : [{ value: each.operation, label: `${each.summary} (${each.operation})` }],
      ),
    },
    'steps.path': needing(operation?.path_parameters),
    'steps.body': needing(operation?.required_fields),
    'steps.table_name': { options: plainly(tables.map(({ table_name }) => table_name)) },
    'steps.select_columns': columns,
    'steps.filters.column': columns,
    'steps.order_by.column': columns,
  };
}
