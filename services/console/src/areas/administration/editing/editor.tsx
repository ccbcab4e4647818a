import { Button, Group, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, Suspense, useLayoutEffect, useRef, useState } from 'react';
import type { Write } from '../../../api/operations.ts';
import { isRecord, type Schema } from '../../../api/schema.ts';
import { useSpec } from '../../../api/specs.ts';
import type { FieldsOptions } from '../../../blocks/form/field-options.ts';
import { Fields } from '../../../blocks/form/fields.tsx';
import { startingValue, submissionOf } from '../../../blocks/form/values.ts';
import { ApiError, announce, Dialog, Loading, Notice, refreshAll } from '../../../blocks/index.ts';
import { OperationButton } from '../../../blocks/operation-button.tsx';
import { labelOf } from '../../../wording.ts';

type Problems = Record<string, string>;

interface Props<Value> {
  /** Gives the permission, and the schemas of the fields. */
  readonly of: Write;
  /** The fields are those of one item of this list in the body. */
  readonly item?: readonly [list: string, index: number];
  readonly label: string;
  readonly title?: string;
  readonly isPrimary?: boolean;
  readonly isDanger?: boolean;
  readonly size?: 'md' | 'lg' | 'xl';
  readonly initial?: Partial<Value>;
  /** The fields to show, in order. */
  readonly only?: readonly (keyof Value & string)[];
  /** For fields that the body lacks, such as a key in the path. */
  readonly schemas?: Readonly<Record<string, Schema>>;
  readonly fields?: (values: Partial<Value>) => FieldsOptions;
  /** What the server would not notice, or would word for a programmer. */
  readonly check?: (value: Value) => Readonly<Record<string, string | false | undefined>>;
  readonly save: (value: Value) => Promise<unknown>;
  readonly children?: ReactNode;
}

/** The controls made it by the schema, and the server checks it. */
const isFilled = <Value,>(values: unknown): values is Value => isRecord(values);

function EditorForm<Value>({ onClose, ...props }: Props<Value> & { onClose: () => void }) {
  // A refresh behind the dialog must not change what is saved, nor the revision that it is saved against.
  const [{ of, item, only = [], schemas, save, label, isDanger, children }] = useState(props);
  const { body } = useSpec(of);
  const { properties = {}, required = [] } = (item ? body?.properties?.[item[0]]?.items : body) ?? {};
  const schema: Schema = {
    properties: Object.fromEntries(only.map((name) => [name, schemas?.[name] ?? properties[name] ?? {}])),
    required,
  };
  const [values, setValues] = useState(() => startingValue(schema, props.initial));
  const fields = (isFilled<Partial<Value>>(values) && props.fields?.(values)) || {};
  const [problems, setProblems] = useState<Problems>({});
  const [isPlaced, setIsPlaced] = useState(false);
  const element = useRef<HTMLFormElement>(null);

  const write = useMutation({
    mutationFn: save,
    onError(error) {
      const found = Object.entries(error instanceof ApiError ? error.problems : {});
      const prefix = item ? `${item.join('.')}.` : '';
      setProblems(Object.fromEntries(found.map(([path, problem]) => [path.replace(prefix, ''), problem])));
      if (error instanceof ApiError && error.status === 412) void refreshAll();
    },
    async onSuccess() {
      // An editor that was opened before the page had caught up would save against the old revision.
      await refreshAll();
      announce('Saved');
      onClose();
    },
  });

  useLayoutEffect(() => {
    const placed = element.current?.querySelector('[data-problem]');
    setIsPlaced(Boolean(placed));
    placed?.querySelector<HTMLElement>('input, textarea, button')?.focus();
  }, [problems]);

  function submit() {
    const { body: value, problems: found } = submissionOf(schema, values, fields);
    if (!isFilled<Value>(value)) return;
    if (Object.keys(found).length === 0)
      for (const [path, problem] of Object.entries(props.check?.(value) ?? {})) if (problem) found[path] = problem;
    write.reset();
    setProblems(found);
    if (Object.keys(found).length === 0) write.mutate(value);
  }

  const listed = Object.entries(problems).map(([path, problem]) => `${labelOf(path)}: ${problem}`);
  const message = !isPlaced && (listed.join(' ') || write.error?.message);
  return (
    <form
      ref={element}
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        submit();
      }}
    >
      <Stack>
        {children}
        <Fields schema={schema} value={values} onChange={setValues} fields={fields} problems={problems} />
        {message && <Notice tone="bad">{message}</Notice>}
        <Group justify="end" gap="xs">
          <Button variant="default" onClick={onClose}>
            Cancel
          </Button>
          <Button type="submit" color={isDanger ? 'red' : undefined} loading={write.isPending}>
            {label.startsWith('Edit') ? 'Save' : label}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}

/** An `Action` for where the form is not the request's body: it names the path too, or is one item of a list. */
export function Editor<Value = object>(props: Props<Value>) {
  const { of, label, title = label, isPrimary, isDanger, size } = props;
  const [isOpen, setIsOpen] = useState(false);
  const close = () => setIsOpen(false);
  return (
    <>
      <OperationButton
        of={of}
        variant={isPrimary ? 'filled' : 'default'}
        c={isDanger ? 'var(--bad)' : undefined}
        aria-haspopup="dialog"
        onClick={() => setIsOpen(true)}
      >
        {label}
      </OperationButton>
      {isOpen && (
        <Dialog title={title} size={size} onClose={close}>
          <Suspense fallback={<Loading />}>
            <EditorForm {...props} onClose={close} />
          </Suspense>
        </Dialog>
      )}
    </>
  );
}
