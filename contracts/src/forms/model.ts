import type { EntityConfiguration, FieldDefinition, FormModel, Layout, ModelField, ViewContext } from './shapes.ts';

export const NO_CONFIGURATION: EntityConfiguration = { custom_fields: [], field_configs: [], layouts: [], rules: [] };

export const customFieldName = (key: string) => `custom_fields.${key}`;

const admits = (allowed: readonly string[] | undefined, roles: readonly string[]) =>
  allowed === undefined || allowed.some((role) => roles.includes(role));

/** In each context, the first active layout that names one of the roles, or else the first that names none. */
function layoutsFor(layouts: readonly Layout[], roles: readonly string[]): Layout[] {
  const usable = layouts.filter(
    ({ is_active = true, applicable_roles }) => is_active && admits(applicable_roles, roles),
  );
  const ranked = [
    ...usable.filter((each) => each.applicable_roles),
    ...usable.filter((each) => !each.applicable_roles),
  ];
  return ranked.filter((each) => ranked.find(({ view_context }) => view_context === each.view_context) === each);
}

/**
 * An entity's fields as someone with these roles meets them. A field's configuration overrides its definition.
 * What any of their layouts keeps from them is kept from them everywhere, as an API call has no context.
 */
export function modelFor(
  builtIn: readonly FieldDefinition[],
  { custom_fields, field_configs, layouts, rules }: EntityConfiguration,
  roles: readonly string[],
  context?: ViewContext,
): FormModel {
  const theirs = layoutsFor(layouts, roles);
  const limits = [...field_configs, ...theirs.flatMap(({ sections }) => sections.flatMap(({ fields }) => fields))];
  const isBarred = (name: string, right: 'visible_to_roles' | 'editable_by_roles') =>
    limits.some((limit) => limit.field_name === name && !admits(limit[right], roles));

  const defined: ModelField[] = [
    ...builtIn.map((field) => ({ ...field, field_name: field.field_key, is_built_in: true })),
    ...custom_fields
      .filter(({ is_active = true }) => is_active)
      .map((field) => ({ ...field, field_name: customFieldName(field.field_key) })),
  ];
  const hidden_fields = defined
    .map(({ field_name }) => field_name)
    .filter((name) => isBarred(name, 'visible_to_roles'));
  const isShown = ({ field_name }: { field_name: string }) => !hidden_fields.includes(field_name);
  const fields = defined.filter(isShown).map((field) => ({
    ...field,
    ...field_configs.find(({ field_name }) => field_name === field.field_name),
    ...(isBarred(field.field_name, 'editable_by_roles') && { is_editable: false }),
  }));
  return {
    fields: fields.sort((a, b) => (a.display_order ?? 0) - (b.display_order ?? 0)),
    rules: rules.filter(isShown),
    sections: theirs
      .find(({ view_context }) => view_context === context)
      ?.sections.map((section) => ({ ...section, fields: section.fields.filter(isShown) })),
    hidden_fields,
  };
}
