import type { IncomingHttpHeaders } from 'node:http';
import type { ApiClient } from '@hearth/platform';
import type { Values } from '../writing/values.ts';

export type Scalar = string | number | boolean;

/** Another system's record, in our words. */
export interface Incoming<Entity extends string = string> {
  readonly outsideId: string;
  readonly values?: Values;
  /** By the field that is to hold our id of each. */
  readonly refs?: Readonly<Record<string, { readonly entity: Entity; readonly outsideId: string } | undefined>>;
  /** What no field of ours is for. Each becomes the custom field `{source}_{name}`. */
  readonly extras?: Readonly<Record<string, Scalar>>;
  /** It has been deleted there, or was entered in error. */
  readonly isGone?: boolean;
  /** Why it cannot be brought in. */
  readonly problem?: string;
}

/** What a target is given to write one record with. */
export interface Saving {
  readonly api: ApiClient;
  /** The record's values, with our ids for what it refers to. */
  readonly values: Values;
  readonly custom_fields: Readonly<Record<string, Scalar | null>>;
  /** Ours, if it has been brought in before. */
  readonly recordId: string | undefined;
  /** What the target last asked to be remembered. */
  readonly memo: Values;
  readonly allowsDuplicates: boolean;
  /** Makes the record once, however often it is tried, and links it at once. */
  readonly create: (path: string, body: object, idField: string) => Promise<string>;
  readonly link: (recordId: string, memo: Values) => void;
}

/** A kind of record of ours, and the commands that write it. Each step must be harmless to repeat. */
export interface Target {
  /** Set if it has custom fields. */
  readonly entityType?: string;
  /** The field that names the person whom it is about, if that is not the record itself. */
  readonly subjectField?: string;
  /** Set where several records are kept in one of ours. */
  readonly isSerial?: boolean;
  save(saving: Saving): Promise<unknown>;
  /** For a record that the source no longer has. Nothing of ours is ever deleted. */
  retire(saving: Saving & { readonly recordId: string }): Promise<unknown>;
}

export interface Dependencies<Entity extends string = string> {
  /** Its records make no sense without these. If one fails, it does not run. */
  readonly needs?: readonly Entity[];
  /** It is better synced after these, and can do without. */
  readonly prefers?: readonly Entity[];
}

export interface EntityManifest<Entity extends string = string> extends Dependencies<Entity> {
  readonly target: Target;
}

export interface Change {
  readonly entity: string;
  readonly outsideId: string;
}

/** For a system that is asked over HTTP. */
export interface Remote {
  readonly defaultUrl: string;
  readonly tokenPath: string;
  /** With `since`, only what has changed, if the system can tell. */
  listPath(entity: string, since?: string): string;
  recordPath(entity: string, outsideId: string): string;
  /** A page, or one record. Nothing, if the answer is neither. */
  read(entity: string, answer: unknown): { records: Incoming[]; next?: string; total?: number } | undefined;
  /** How long to leave it alone after this answer. */
  restSeconds(headers: Readonly<Record<string, string>>): number;
  isSigned(body: Buffer, headers: IncomingHttpHeaders, secret: string): boolean;
  /** The records that a webhook's body tells of, under an id that a redelivery has too. */
  deliveryIn(body: unknown): { id: string; changes: Change[] };
}

export interface Adapter {
  readonly label: string;
  /** Begins the keys of its custom fields. */
  readonly source: string;
  readonly entities: Readonly<Record<string, EntityManifest>>;
  readonly remote?: Remote;
  /** For a system that gives files. */
  readFile?(bytes: Buffer): Promise<{ records: ReadonlyMap<string, Iterable<Incoming>>; warnings: string[] }>;
}
