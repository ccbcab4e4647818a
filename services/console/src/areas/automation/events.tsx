import { Autocomplete } from '@mantine/core';
import type { FieldOptions } from '../../blocks/form/field-options.ts';
import { useApi } from '../../blocks/index.ts';

/** The events that the user can build on, as a control and as their fields. */
export function useEvents() {
  const events = useApi('GET /fw/trigger-events', {}).data?.trigger_events ?? [];
  const named = (name: unknown) => events.find(({ event }) => event === name);
  const eventField = (label: string, { isRequired = true, takesPattern = false } = {}): FieldOptions => ({
    label,
    input: ({ value, onChange, ...input }) => (
      <Autocomplete
        {...input}
        required={isRequired}
        placeholder={takesPattern ? 'Type to search, or a pattern such as rh_*' : 'Type to search'}
        description={named(value)?.description}
        inputWrapperOrder={['label', 'input', 'description', 'error']}
        limit={50}
        data={events.flatMap(({ event, is_deprecated }) => (is_deprecated ? [] : [event]))}
        value={typeof value === 'string' ? value : ''}
        onChange={onChange}
      />
    ),
  });
  const fieldsOf = (name: unknown) => named(name)?.fields ?? [];
  const optionsOf = (name: unknown, ...kinds: string[]) =>
    fieldsOf(name).flatMap(({ path, kind }) => (kinds.includes(kind) ? [{ value: path, label: path }] : []));
  return { eventField, fieldsOf, optionsOf };
}
