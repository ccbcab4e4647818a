import { Button, Modal, Stack } from '@mantine/core';
import { useMediaQuery } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';
import type { Output, Write } from '../api/operations.ts';
import { Form } from './form/form.tsx';
import type { FormProps } from './form/form-props.ts';
import { ActionSize, OperationButton } from './operation-button.tsx';

interface DialogProps {
  readonly title: string;
  readonly size?: 'md' | 'lg' | 'xl';
  readonly onClose: () => void;
  readonly children: ReactNode;
}

/** Open for as long as it is rendered. A stray click beside it does not throw away what was typed. */
export function Dialog({ title, size = 'lg', onClose, children }: DialogProps) {
  const isPhone = useMediaQuery('(max-width: 48em)', false, { getInitialValueInEffect: false });
  const [opener] = useState(document.activeElement);
  function close() {
    onClose();
    if (opener instanceof HTMLElement) opener.focus();
  }
  return (
    <Modal opened title={title} size={size} fullScreen={isPhone} closeOnClickOutside={false} onClose={close}>
      <ActionSize value="page">{children}</ActionSize>
    </Modal>
  );
}

export interface ActionProps<O extends Write> extends Omit<FormProps<O>, 'onCancel'> {
  readonly label: string;
  /** The dialog's. By default, the label. */
  readonly title?: string;
  readonly isPrimary?: boolean;
  readonly size?: DialogProps['size'];
  /** Keeps the dialog open to show the answer, such as a secret that is given once. */
  readonly result?: (answer: Output<O>) => ReactNode;
}

/** A button, for those who may use it, that opens the write's form. A write with no body asks only to confirm. */
export function Action<O extends Write>({ label, title = label, isPrimary, size, result, ...form }: ActionProps<O>) {
  const [open, setOpen] = useState<{ shown?: ReactNode }>();
  const close = () => setOpen(undefined);
  return (
    <>
      <OperationButton
        of={form.of}
        variant={isPrimary ? 'filled' : 'default'}
        c={form.isDanger && !isPrimary ? 'var(--bad)' : undefined}
        aria-haspopup="dialog"
        onClick={() => setOpen({})}
      >
        {label}
      </OperationButton>
      {open && (
        <Dialog title={title} size={size} onClose={close}>
          {open.shown ? (
            <Stack>
              {open.shown}
              <Button ml="auto" onClick={close}>
                Done
              </Button>
            </Stack>
          ) : (
            <Form<O>
              submit={label.startsWith('Edit') ? 'Save' : label}
              done={result ? undefined : 'Saved'}
              {...form}
              onCancel={close}
              onDone={(answer, sent) => {
                setOpen(result && { shown: result(answer) });
                form.onDone?.(answer, sent);
              }}
            />
          )}
        </Dialog>
      )}
    </>
  );
}
