import { readFileSync } from 'node:fs';
import type { Condition } from './forms/condition.ts';
import type { FieldDefinition } from './forms/shapes.ts';
import type { Permission } from './vocabulary/access.ts';

// What features declare beside their code, and other services need to know. `hearth contracts generate` gathers it.

export interface EntityDeclaration {
  /** `{core}_{entity}` */
  readonly entity_type: string;
  readonly label: string;
  /** Below `/api/v1`. */
  readonly path: string;
  readonly fields: readonly FieldDefinition[];
  /** The built-in fields that can be kept from a role. The others are published, or the record makes no sense without. */
  readonly hideable: readonly string[];
}

export const priorities = ['normal', 'high'] as const;

/** Who is told of an event. `{field}` in its texts is filled from the payload, which holds nothing personal. */
export interface Notice {
  /** Stored in people's preferences, so it must never change. */
  readonly topic: string;
  readonly event: string;
  readonly when?: Condition;
  readonly title: string;
  /** A page of the console. */
  readonly link?: string;
  /** A high one is also sent by e-mail, unless the user says otherwise. */
  readonly priority?: (typeof priorities)[number];
  readonly to: {
    readonly roles?: readonly string[];
    /** Whoever holds this, at the event's site. */
    readonly permission?: Permission;
    /** Fields of the payload that hold a user's id, or a list of them. */
    readonly users?: readonly string[];
  };
  /** Events that agree in these fields are told once in any one period of this length. */
  readonly once?: { readonly per: readonly string[]; readonly minutes: number };
}

export interface ModuleSetting<Value extends number | boolean = number | boolean> {
  /** `{core}.{name}` */
  readonly key: string;
  readonly description: string;
  readonly default: Value;
  readonly minimum?: number;
  readonly maximum?: number;
}

export interface Declarations {
  readonly permissions: readonly string[];
  readonly entities: readonly EntityDeclaration[];
  readonly notices: readonly Notice[];
  readonly settings: readonly ModuleSetting[];
}

const generated = (name: string) => JSON.parse(readFileSync(new URL(`../generated/${name}`, import.meta.url), 'utf8'));

export const declarations: Declarations = generated('declarations.json');

/** The OpenAPI document of all cores. It is large, so it is read only when asked for. */
export const readOpenApi = (): unknown => generated('openapi.json');
