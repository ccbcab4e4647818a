import type { Operations } from '../../generated/api.ts';

/** A route of the API, such as `GET /rh/episodes/{id}`. */
export type Operation = keyof Operations;
export type Read = Extract<Operation, `GET ${string}`>;
export type Write = Exclude<Operation, Read>;

export type Input<O extends Operation> = Operations[O]['input'];
export type Output<O extends Operation> = Operations[O]['output'];
export type Path<O extends Operation> = Input<O>['path'];
export type Query<O extends Operation> = NonNullable<Input<O>['query']>;
export type Body<O extends Operation> = NonNullable<Input<O>['body']>;

type Items<Value> = Value extends readonly (infer Item extends object)[] ? Item : never;

/** One item of a list's answer. */
export type RowOf<O extends Operation> = { [Key in keyof Output<O>]-?: Items<Output<O>[Key]> }[keyof Output<O>];

/** Every field's dotted path, four deep. A list's items share the list's path: `lines.account_id`. */
export type FieldOf<Value, Depth extends unknown[] = []> = Depth['length'] extends 4
  ? never
  : Value extends readonly (infer Item)[]
    ? FieldOf<Item, Depth>
    : Value extends object
      ? { [Key in keyof Value & string]: Key | `${Key}.${FieldOf<Value[Key], [...Depth, 0]>}` }[keyof Value & string]
      : never;

/** A value that is still being filled in. */
export type Draft<Value> = Value extends readonly (infer Item)[]
  ? readonly Draft<Item>[]
  : Value extends object
    ? { readonly [Key in keyof Value]?: Draft<Value[Key]> }
    : Value;
