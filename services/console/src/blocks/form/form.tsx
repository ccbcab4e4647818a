import { Button, FileInput, Group, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, Suspense, useLayoutEffect, useRef, useState } from 'react';
import { useNavigate, useParams } from 'react-router';
import { ApiError } from '../../api/api-error.ts';
import { newKey, send } from '../../api/client.ts';
import type { Body, Draft, FieldOf, Output, Path, Query, Write } from '../../api/operations.ts';
import { refreshAll } from '../../api/queries.ts';
import { isRecord, type Schema, valueAt } from '../../api/schema.ts';
import { useSpec } from '../../api/specs.ts';
import { labelOf } from '../../wording.ts';
import { Loading } from '../states.tsx';
import { Notice } from '../status.tsx';
import { announce } from '../toasts.ts';
import type { FieldOptions, FieldsOptions } from './field-options.ts';
import { Fields } from './fields.tsx';
import { changesOf, startingValue, submissionOf } from './values.ts';

type Overrides<O extends Write> = Partial<Record<FieldOf<Body<O>>, FieldOptions>>;

export interface FormProps<O extends Write> {
  readonly of: O;
  /** By default, the page's own parameters. */
  readonly path?: Path<O>;
  readonly query?: Query<O>;
  /** What is being changed. Its version is sent as If-Match, and a PUT or PATCH starts from its values. */
  readonly record?: object;
  readonly initial?: Draft<Body<O>>;
  /** Sent, but not shown. */
  readonly fixed?: Partial<Body<O>>;
  /** The fields to show, in order. By default, all. */
  readonly only?: readonly (keyof Body<O> & string)[];
  /** As a function, it can follow what has been filled in. */
  readonly fields?: Overrides<O> | ((values: Draft<Body<O>>) => Overrides<O>);
  readonly submit?: string;
  readonly isDanger?: boolean;
  /** One column, and a button as wide. */
  readonly isNarrow?: boolean;
  /** Announced on success. */
  readonly done?: string;
  readonly goTo?: (answer: Output<O>) => string;
  readonly onDone?: (answer: Output<O>) => void;
  readonly onCancel?: () => void;
  /** Shown above the fields. */
  readonly children?: ReactNode;
}

function shownOf(schema: Schema, only: readonly string[] | undefined, fixed: object): Schema {
  const { properties } = schema;
  if (!properties) return schema;
  const names = (only ?? Object.keys(properties)).filter((name) => !(name in fixed) && name !== 'organization_id');
  return { ...schema, properties: Object.fromEntries(names.map((name) => [name, properties[name] ?? {}])) };
}

/** A form's values are whatever its controls gave, which follow the operation's schema. */
const isDraft = <Value,>(values: unknown): values is Draft<Value> => isRecord(values);

function SchemaForm<O extends Write>(props: FormProps<O>) {
  const { of, query, fixed = {}, isNarrow, onCancel } = props;
  const spec = useSpec(of);
  const parameters = useParams();
  const navigate = useNavigate();
  const element = useRef<HTMLFormElement>(null);
  const schema = shownOf(spec.body ?? { properties: {} }, props.only, fixed);
  // The record as the user saw it on opening: a refresh behind the form must not pass for their having seen a change.
  const [opened, setOpened] = useState(() => ({
    record: props.record,
    path: props.path ?? parameters,
    fixed,
    key: newKey(),
  }));
  const isPatch = of.startsWith('PATCH') && opened.record !== undefined;
  const start = () =>
    startingValue(schema, Object.assign({}, /^(PUT|PATCH)/.test(of) ? opened.record : {}, props.initial));
  const [values, setValues] = useState(start);
  const [file, setFile] = useState<File | null>(null);
  const [problems, setProblems] = useState<Record<string, string>>({});
  const [hasUnplaced, setHasUnplaced] = useState(false);
  const fields: FieldsOptions =
    (typeof props.fields === 'function' ? isDraft<Body<O>>(values) && props.fields(values) : props.fields) || {};

  const write = useMutation({
    mutationFn(body: unknown) {
      const version = valueAt(opened.record, 'version');
      return send<Output<O>>(of, {
        path: opened.path,
        query,
        body,
        idempotencyKey: opened.key,
        version: typeof version === 'number' ? version : undefined,
      });
    },
    onError(error) {
      setProblems(error instanceof ApiError ? error.problems : {});
      if (error instanceof ApiError && error.status === 412) void refreshAll();
    },
    onSuccess(answer) {
      setOpened({ ...opened, key: newKey(), record: opened.record && isRecord(answer) ? answer : opened.record });
      if (props.done) announce(props.done);
      props.onDone?.(answer);
      if (props.goTo) void navigate(props.goTo(answer));
      void refreshAll();
    },
  });

  useLayoutEffect(() => {
    const placed = element.current?.querySelector('[data-problem]');
    setHasUnplaced(!placed && Object.keys(problems).length > 0);
    placed?.querySelector<HTMLElement>('input, textarea, button')?.focus();
  }, [problems]);

  function submit() {
    const filled = submissionOf(schema, values, fields);
    const { body, problems: found } = isPatch
      ? changesOf(schema, filled, submissionOf(schema, opened.record, fields).body)
      : filled;
    write.reset();
    setProblems(spec.uploads && !file ? { file: 'Choose a file.' } : found);
    if (spec.uploads)
      return (
        file && write.mutate(file.slice(0, file.size, spec.uploads.includes(file.type) ? file.type : spec.uploads[0]))
      );
    return (
      Object.keys(found).length === 0 &&
      write.mutate(spec.body && Object.assign({}, body, onCancel ? opened.fixed : fixed))
    );
  }

  const unplaced = Object.entries(problems).map(([field, problem]) => `${labelOf(field)}: ${problem}`);
  const message = hasUnplaced ? unplaced.join(' ') : unplaced.length === 0 && write.error?.message;
  return (
    <form
      ref={element}
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        // React would hand it on to a form that this one's dialog was opened from.
        event.stopPropagation();
        submit();
      }}
    >
      <Stack>
        {props.children}
        {spec.uploads && (
          <FileInput
            label="File"
            placeholder="Choose a file"
            required
            error={problems.file}
            data-problem={problems.file}
            value={file}
            onChange={setFile}
          />
        )}
        {Object.keys(schema.properties ?? { union: true }).length > 0 && (
          <Fields schema={schema} value={values} onChange={setValues} fields={fields} problems={problems} />
        )}
        {message && <Notice tone="bad">{message}</Notice>}
        <Group justify="end" gap="xs" grow={isNarrow}>
          {onCancel && (
            <Button variant="default" onClick={onCancel}>
              Cancel
            </Button>
          )}
          <Button type="submit" color={props.isDanger ? 'red' : undefined} loading={write.isPending}>
            {props.submit ?? 'Save'}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}

/** A form for one write, made from its request's schema. */
export const Form = <O extends Write>(props: FormProps<O>) => (
  <Suspense fallback={<Loading />}>
    <SchemaForm {...props} />
  </Suspense>
);
