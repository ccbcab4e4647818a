import { useState } from 'react';
import { sentenceOf } from '../../api/api-error.ts';
import type { Body, Draft, Write } from '../../api/operations.ts';
import { isRecord, type Schema } from '../../api/schema.ts';
import type { Spec } from '../../api/specs.ts';
import { flattened, judged, nested, sectionsOf, withCustomFields } from '../entities/form-model.ts';
import type { Model } from '../entities/model.ts';
import type { FieldsOptions } from './field-options.ts';
import type { FormProps } from './form-props.ts';
import { changesOf, type Submission, startingValue, submissionOf } from './values.ts';

function shownOf(schema: Schema, only: readonly string[] | undefined, fixed: object): Schema {
  const { properties } = schema;
  if (!properties) return schema;
  const names = (only ?? Object.keys(properties)).filter((name) => !(name in fixed));
  return { ...schema, properties: Object.fromEntries(names.map((name) => [name, properties[name] ?? {}])) };
}

/** A form's values are whatever its controls gave, which follow the operation's schema. */
const isDraft = <Value>(values: unknown): values is Draft<Value> => isRecord(values);

/** What a form shows and would send, from the request's schema, the page's options and the organization's model. */
export function useDraft<O extends Write>(props: FormProps<O>, spec: Spec, model: Model | undefined) {
  const { of, fixed = {} } = props;
  const { isCreation, writes } = spec;
  // A member's organization comes from their token.
  const unasked = spec.permission === 'operator' ? fixed : { ...fixed, organization_id: undefined };
  const own = shownOf(spec.body ?? { properties: {} }, props.only, unasked);
  const schema = writes ? withCustomFields(own, model, isCreation) : own;
  const record = writes ? flattened(props.record) : props.record;
  const [values, setValues] = useState(() => {
    const custom = writes && !isCreation && flattened({ custom_fields: nested(record).custom_fields });
    return startingValue(schema, Object.assign({}, /^(PUT|PATCH)/.test(of) ? record : custom, props.initial));
  });

  const given: FieldsOptions =
    (typeof props.fields === 'function' ? isDraft<Body<O>>(values) && props.fields(values) : props.fields) || {};
  const verdict =
    model && judged(model, schema, Object.assign({}, isCreation ? {} : record, values, fixed), given, isCreation);
  const fields = verdict?.options ?? given;

  function submission(): Submission {
    const filled = submissionOf(schema, values, fields);
    const { body, problems } =
      of.startsWith('PATCH') && props.record
        ? changesOf(schema, filled, submissionOf(schema, record, fields).body)
        : filled;
    if (!writes || !isRecord(body)) return { body, problems };
    // As on the server, a rule that came after a record does not keep anyone from editing the rest of it.
    const broken = (verdict?.problems ?? []).filter(({ field }) => isCreation || field in body);
    const worded = Object.fromEntries(broken.map(({ field, problem }) => [field, sentenceOf(problem)]));
    const base = schema.required?.includes('custom_fields') && { custom_fields: {} };
    return { body: { ...base, ...nested(body) }, problems: { ...worded, ...problems } };
  }

  return { schema, fields, values, setValues, submission, sections: model && sectionsOf(model, schema, fields) };
}
