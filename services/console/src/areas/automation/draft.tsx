import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { useNavigate } from 'react-router';
import { newKey, send } from '../../api/client.ts';
import type { Write } from '../../api/operations.ts';
import { type Schema, valueAt } from '../../api/schema.ts';
import { useSpec } from '../../api/specs.ts';
import type { FieldsOptions } from '../../blocks/form/field-options.ts';
import { submissionOf } from '../../blocks/form/values.ts';
import { ApiError, announce, Notice, refreshAll } from '../../blocks/index.ts';
import { shaped } from './definitions.ts';

/** The record that is being edited, if it is not new. */
export interface Saved {
  readonly id: string;
  readonly version: number;
}

interface Options<Definition> {
  readonly create: Write;
  readonly update: Write;
  readonly idField: string;
  readonly saved: Saved | undefined;
  readonly initial: Definition;
  /** Fields whose value is sent as it stands. */
  readonly whole?: readonly string[];
}

/** Some of an object's fields, to draw them in a place of their own. */
export const partOf = (schema: Schema, ...names: string[]): Schema => ({
  ...schema,
  properties: Object.fromEntries(names.map((name) => [name, schema.properties?.[name] ?? {}])),
});

/** The state of an editor that is more than one form. */
export function useDraft<Definition extends object>({
  create,
  update,
  idField,
  saved,
  initial,
  whole = [],
}: Options<Definition>) {
  const { body: schema = {} } = useSpec(create);
  const navigate = useNavigate();
  const [draft, setDraft] = useState(initial);
  const [problems, setProblems] = useState<Record<string, string>>({});
  // As it was opened: a refresh behind the editor must not pass for having seen someone else's change.
  const [opened, setOpened] = useState(() => ({ version: saved?.version, idempotencyKey: newKey() }));
  const asJson: FieldsOptions = Object.fromEntries(whole.map((path) => [path, { as: 'json' }]));
  const onError = (error: Error) => setProblems(error instanceof ApiError ? error.problems : {});

  const write = useMutation({
    mutationFn: (body: unknown) => send(saved ? update : create, { path: saved && { id: saved.id }, body, ...opened }),
    onError,
    async onSuccess(answer) {
      setOpened({ version: Number(valueAt(answer, 'version')), idempotencyKey: newKey() });
      announce('Saved');
      await refreshAll();
      await navigate(`${create.replace('POST ', '')}/${String(valueAt(answer, idField))}`);
    },
  });

  /** What to send, or nothing if it is not complete. */
  function complete(definition: Definition): Definition | undefined {
    const { body, problems: found } = submissionOf(schema, definition, asJson);
    setDraft(definition);
    setProblems(found);
    write.reset();
    return Object.keys(found).length === 0 ? shaped<Definition>(body) : undefined;
  }

  const count = Object.keys(problems).length;
  const message =
    write.error?.message ??
    (count > 0 && `${count === 1 ? 'One thing needs' : `${count} things need`} your attention.`);
  return {
    schema,
    draft,
    problems,
    complete,
    onError,
    change: (changes: unknown) => setDraft({ ...draft, ...shaped<Partial<Definition>>(changes) }),
    hasProblemAt: (path: string) => Object.keys(problems).some((field) => `${field}.`.startsWith(`${path}.`)),
    isSaving: write.isPending,
    notice: message && <Notice tone="bad">{message}</Notice>,
    save(more: object = {}, definition = draft) {
      const body = complete(definition);
      if (body) write.mutate({ ...body, ...more });
    },
  };
}
