import { customFieldName, type FieldDefinition } from '@hearth/contracts/forms';
import { type Body, call, humanize, type Output, type RowOf } from '../../../blocks/index.ts';

export const ARRANGE = 'PATCH /pf/entity-configurations/{entity_type}';

export type Configuration = Output<'GET /pf/entity-configurations/{entity_type}'>;
export type EntityType = RowOf<'GET /pf/entity-types'>;

export interface Field extends FieldDefinition {
  readonly field_name: string;
  readonly isBuiltIn: boolean;
  /** It can be kept from a role. */
  readonly isHideable: boolean;
}

export interface Arrangement {
  readonly configuration: Configuration;
  readonly fields: readonly Field[];
}

export const typeNames: Readonly<Record<FieldDefinition['field_type'], string>> = {
  text: 'Text',
  number: 'Number',
  boolean: 'Yes or no',
  date: 'Date',
  select: 'One choice',
  multi_select: 'Several choices',
};

export const fieldsOf = ({ fields, hideable }: EntityType, { custom_fields }: Configuration): Field[] => [
  ...fields.map((field) => ({
    ...field,
    field_label: humanize(field.field_label),
    options: field.options?.map((option) => ({ ...option, label: humanize(option.label) })),
    field_name: field.field_key,
    isBuiltIn: true,
    isHideable: hideable.includes(field.field_key),
  })),
  ...custom_fields.map((field) => ({
    ...field,
    field_name: customFieldName(field.field_key),
    isBuiltIn: false,
    isHideable: true,
  })),
];

export const labelIn = (fields: readonly Field[], name: string) =>
  fields.find(({ field_name }) => field_name === name)?.field_label ?? name;

/** It is refused if someone else has changed the configuration since it was read. */
export const arrange = ({ entity_type, revision }: Configuration, parts: Body<typeof ARRANGE>) =>
  call(ARRANGE, { path: { entity_type }, body: { ...parts, revision } });

export const rolesInWords = (roles: readonly string[] | undefined) =>
  roles ? roles.map(humanize).join(', ') || 'No role' : 'Every role';
