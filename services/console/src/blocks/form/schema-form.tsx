import { Button, FileInput, Group, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useLayoutEffect, useRef, useState } from 'react';
import { useNavigate, useParams } from 'react-router';
import { ApiError } from '../../api/api-error.ts';
import { newKey, send } from '../../api/client.ts';
import type { Body, Output, Write } from '../../api/operations.ts';
import { refreshAll } from '../../api/queries.ts';
import { isRecord, valueAt } from '../../api/schema.ts';
import { type Spec, useSpec } from '../../api/specs.ts';
import { labelOf } from '../../wording.ts';
import { type Model, useModel } from '../entities/model.ts';
import { Sections } from '../entities/sections.tsx';
import { Loading } from '../states.tsx';
import { Notice } from '../status.tsx';
import { announce } from '../toasts.ts';
import { useDraft } from './draft.ts';
import { Fields } from './fields.tsx';
import type { FormProps } from './form-props.ts';
import { shapeOf } from './values.ts';

/** Only a missing file is no body. The rest was made by the operation's schema, and the server checks it. */
const isBody = <O extends Write>(sent: unknown): sent is Body<O> => sent !== null;

function SchemaForm<O extends Write>({ spec, model, ...props }: FormProps<O> & { spec: Spec; model?: Model }) {
  const { of, query, isNarrow, onCancel } = props;
  const parameters = useParams();
  const navigate = useNavigate();
  const element = useRef<HTMLFormElement>(null);
  // As they were on opening. A refresh behind a dialog may change the record, or move another into its row.
  const [opened, setOpened] = useState(() => ({
    record: props.record,
    path: props.path,
    fixed: props.fixed,
  }));
  const attempt = useRef({ key: newKey(), isInDoubt: false });
  const { path = parameters, fixed } = onCancel ? opened : props;
  const draft = useDraft({ ...props, record: opened.record, fixed }, spec, model);
  const [file, setFile] = useState<File | null>(null);
  const [problems, setProblems] = useState<Record<string, string>>({});
  const [hasUnplaced, setHasUnplaced] = useState(false);

  const write = useMutation({
    mutationFn(body: Body<O>) {
      const version = valueAt(opened.record, 'version');
      return send<Output<O>>(of, {
        path,
        query: file && spec.query.properties?.file_name ? { file_name: file.name, ...query } : query,
        body,
        idempotencyKey: attempt.current.key,
        version: typeof version === 'number' ? version : undefined,
      });
    },
    onError(error) {
      // A refusal may use up its key, as a counted wrong password does. But once an answer is lost, the write may have
      // happened, and only the same key keeps it from happening twice.
      attempt.current.isInDoubt ||= !(error instanceof ApiError) || error.isPassing;
      if (!attempt.current.isInDoubt) attempt.current.key = newKey();
      setProblems(error instanceof ApiError ? error.problems : {});
      if (error instanceof ApiError && error.status === 412) void refreshAll();
    },
    async onSuccess(answer, sent) {
      attempt.current = { key: newKey(), isInDoubt: false };
      setOpened({ ...opened, record: opened.record && isRecord(answer) ? answer : opened.record });
      if (props.done) announce(props.done);
      // The form stays up, and busy, until the next page is there, or else work begun on this one would be swept away.
      if (props.goTo) await navigate(props.goTo(answer));
      props.onDone?.(answer, sent);
      void refreshAll();
    },
  });

  useLayoutEffect(() => {
    const placed = element.current?.querySelector('[data-problem]');
    setHasUnplaced(!placed && Object.keys(problems).length > 0);
    placed?.closest('details')?.setAttribute('open', '');
    placed?.querySelector<HTMLElement>('input, textarea, button')?.focus();
  }, [problems]);

  function submit() {
    const { body, problems: found } = draft.submission();
    write.reset();
    setProblems(spec.isUpload && !file ? { file: 'Choose a file.' } : found);
    const sent = spec.isUpload ? file : spec.body && Object.assign({}, body, fixed);
    if (Object.keys(found).length === 0 && isBody<O>(sent)) write.mutate(sent);
  }

  const unplaced = Object.entries(problems).map(([field, problem]) => `${labelOf(field)}: ${problem}`);
  const message = hasUnplaced ? unplaced.join(' ') : unplaced.length === 0 && write.error?.message;
  const isConfirmation =
    !spec.isUpload && Object.keys(shapeOf(draft.schema, draft.values).properties ?? {}).length === 0;
  const controls = {
    schema: draft.schema,
    value: draft.values,
    onChange: draft.setValues,
    fields: draft.fields,
    problems,
  };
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
        {props.children ?? (isConfirmation && <Text size="sm">{spec.summary}.</Text>)}
        {spec.isUpload && (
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
        {draft.sections ? <Sections {...controls} sections={draft.sections} /> : <Fields {...controls} />}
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

export function DescribedForm<O extends Write>(props: FormProps<O>) {
  const spec = useSpec(props.of);
  const { model, isLoading } = useModel(spec.writes, spec.isCreation ? 'create_form' : 'edit_form');
  return isLoading ? <Loading /> : <SchemaForm {...props} spec={spec} model={model} />;
}
