import { useState } from 'react';
import { isRecord } from '../../api/schema.ts';
import { useSpec } from '../../api/specs.ts';
import type { FieldsOptions } from '../../blocks/form/field-options.ts';
import { Fields } from '../../blocks/index.ts';

/** Those of any route that takes a table. */
export const TABLE_OPTIONS = ['date_order', 'decimal_mark', 'encoding', 'sheet', 'header_row'];

export const filledIn = (values: unknown) =>
  Object.fromEntries(
    Object.entries(isRecord(values) ? values : {}).filter(([, value]) => value !== '' && value !== null),
  );

/** Controls for the query of a route whose body is a table, and what has been filled in. */
export function useTableOptions(
  operation: 'POST /fa/bank-statements' | 'POST /fw/test-datasets-import',
  fields: FieldsOptions,
) {
  const { query: schema } = useSpec(operation);
  const [values, setValues] = useState<unknown>({});
  const ifAsked = Object.fromEntries(TABLE_OPTIONS.map((name) => [name, { help: 'Only if the import asks for it' }]));
  return {
    query: filledIn(values),
    controls: (
      <Fields schema={schema} value={values} onChange={setValues} problems={{}} fields={{ ...ifAsked, ...fields }} />
    ),
  };
}
