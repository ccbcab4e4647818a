import {
  type Condition,
  customFieldName,
  type EntityConfiguration,
  type EntityDeclaration,
  problemsWithCondition,
} from '@hearth/contracts';
import { isNotAmong, type Problem } from '@hearth/platform';

type Arrangement = Omit<EntityConfiguration, 'custom_fields'>;

/** Whatever a configuration says of a field, with the path to it. */
const settingsIn = ({ field_configs, layouts }: Arrangement) => [
  ...field_configs.map((each, index) => ({ ...each, at: `field_configs.${index}` })),
  ...layouts.flatMap(({ sections }, layout) =>
    sections.flatMap(({ fields }, section) =>
      fields.map((each, index) => ({ ...each, at: `layouts.${layout}.sections.${section}.fields.${index}` })),
    ),
  ),
];

export const rolesIn = (arrangement: Arrangement): string[] => [
  ...settingsIn(arrangement).flatMap(({ visible_to_roles = [], editable_by_roles = [] }) => [
    ...visible_to_roles,
    ...editable_by_roles,
  ]),
  ...arrangement.layouts.flatMap(({ applicable_roles = [] }) => applicable_roles),
];

/** A misspelled field would make a rule that silently never holds, or leave in sight what was meant to be hidden. */
export function problemsWith({ fields, hideable }: EntityDeclaration, configuration: EntityConfiguration): Problem[] {
  const { custom_fields, field_configs, rules } = configuration;
  const known = new Map([
    ...fields.map((field) => [field.field_key, field] as const),
    ...custom_fields.map((field) => [customFieldName(field.field_key), field] as const),
  ]);
  const unknown = (name: string) => isNotAmong(name, [...known.keys()], 'a field');
  const conditions: (readonly [string, Condition | undefined])[] = [
    ...field_configs.flatMap(({ show_if, hide_if }, index) => [
      [`field_configs.${index}.show_if`, show_if] as const,
      [`field_configs.${index}.hide_if`, hide_if] as const,
    ]),
    ...rules.map(({ conditions: each }, index) => [`rules.${index}.conditions`, each] as const),
  ];
  const named = [
    ...settingsIn(configuration),
    ...rules.map(({ field_name }, index) => ({ field_name, at: `rules.${index}` })),
  ];
  const isFixed = (name: string) => fields.some(({ field_key }) => field_key === name) && !hideable.includes(name);

  return [
    ...named.flatMap(({ field_name, at }) =>
      known.has(field_name) ? [] : [{ field: `${at}.field_name`, problem: unknown(field_name) }],
    ),
    ...settingsIn(configuration).flatMap(({ field_name, visible_to_roles, at }) =>
      visible_to_roles && isFixed(field_name)
        ? [{ field: `${at}.visible_to_roles`, problem: `cannot be set, as ${field_name} cannot be kept from a role` }]
        : [],
    ),
    ...field_configs.flatMap(({ field_name }, index) =>
      field_configs.findIndex((each) => each.field_name === field_name) < index
        ? [{ field: `field_configs.${index}.field_name`, problem: 'is configured twice' }]
        : [],
    ),
    ...conditions.flatMap(([at, condition]) => (condition ? problemsWithCondition(condition, at, known, unknown) : [])),
  ];
}
