import { Suspense, use } from 'react';
import type { Write } from '../../api/operations.ts';
import { Loading } from '../states.tsx';
import type { FormProps } from './form-props.ts';

// Most visits to a page open none of its forms, so the controls are fetched with the first. React's lazy() would lose
// the type parameter.
let loading: Promise<typeof import('./schema-form.tsx')> | undefined;

function Fetched<O extends Write>(props: FormProps<O>) {
  const { DescribedForm } = use((loading ??= import('./schema-form.tsx')));
  return <DescribedForm {...props} />;
}

/** A form for one write, made from its request's schema, and for an entity from the organization's fields and layout. */
export const Form = <O extends Write>(props: FormProps<O>) => (
  <Suspense fallback={<Loading />}>
    <Fetched {...props} />
  </Suspense>
);
