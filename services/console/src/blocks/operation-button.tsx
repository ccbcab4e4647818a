import { Button, type ButtonProps } from '@mantine/core';
import { createContext, Suspense, useContext } from 'react';
import { useCan } from '../api/member.ts';
import { useSpec } from '../api/specs.ts';

export const ActionSize = createContext<'page' | 'panel' | 'row'>('page');

type Props = ButtonProps & { readonly of: string; readonly onClick: () => void; readonly 'aria-haspopup'?: 'dialog' };

function IfPermitted({ of, ...button }: Props) {
  const size = ({ page: 'sm', panel: 'xs', row: 'compact-sm' } as const)[useContext(ActionSize)];
  const can = useCan();
  return (
    can(useSpec(of).permission) && (
      <Button variant="default" size={size} fz={size === 'sm' ? undefined : 'xs'} {...button} />
    )
  );
}

/** A button that is there only for those who may call the operation. */
export const OperationButton = (props: Props) => (
  <Suspense fallback={<span hidden aria-busy />}>
    <IfPermitted {...props} />
  </Suspense>
);
