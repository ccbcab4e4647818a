import type { ReactNode } from 'react';

export interface Option {
  readonly value: string;
  readonly label: string;
}

export interface InputProps {
  readonly label: string;
  readonly value: unknown;
  readonly error: string | undefined;
  readonly onChange: (value: unknown) => void;
}

/** What a form says about a field beyond its schema. */
export interface FieldOptions {
  readonly label?: string;
  readonly help?: string;
  /** `file` is sent in base64, and `text-file` as the text that it holds. */
  readonly as?: 'password' | 'multiline' | 'json' | 'file' | 'text-file';
  /** A field beside this file's, which is given the file's name. */
  readonly nameInto?: string;
  readonly options?: readonly Option[];
  /** The id field whose picker to use, where this field's own name does not find one. */
  readonly picker?: string;
  /** Narrows what the picker offers, by its list's parameters. */
  readonly query?: object;
  /** Narrows it further, to the rows whose fields have these values. */
  readonly where?: Readonly<Record<string, unknown>>;
  /** It is neither shown nor sent. */
  readonly isHidden?: boolean;
  readonly isRequired?: boolean;
  readonly isReadOnly?: boolean;
  /** It is shown, but not sent. */
  readonly isWithheld?: boolean;
  /** Its `options` are only suggestions. */
  readonly allowsOther?: boolean;
  readonly isWide?: boolean;
  /** How many of a layout's columns it takes. */
  readonly span?: number;
  /** A control of your own. */
  readonly input?: (props: InputProps) => ReactNode;
}

/** By dotted path, without the indexes of lists. */
export type FieldsOptions = Readonly<Record<string, FieldOptions | undefined>>;

export const optionsAt = (fields: FieldsOptions, path: string): FieldOptions =>
  fields[path.replace(/\.\d+(?=\.|$)/g, '')] ?? {};

export const inside = (path: string, key: string | number) => (path ? `${path}.${key}` : String(key));
