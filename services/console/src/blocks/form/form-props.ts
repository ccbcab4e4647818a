import type { ReactNode } from 'react';
import type { Body, Draft, FieldOf, Output, Path, Query, Write } from '../../api/operations.ts';
import type { FieldOptions } from './field-options.ts';

type Overrides<O extends Write> = Partial<Record<FieldOf<Body<O>>, FieldOptions>>;

export interface FormProps<O extends Write> {
  readonly of: O;
  /** By default, the page's own parameters. */
  readonly path?: Path<O>;
  /** An upload's `file_name` is filled in. */
  readonly query?: Partial<Query<O>>;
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
  readonly onDone?: (answer: Output<O>, sent: Body<O>) => void;
  readonly onCancel?: () => void;
  /** Shown above the fields. */
  readonly children?: ReactNode;
}
