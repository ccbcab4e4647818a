import { type Static, type TSchema, Type } from 'typebox';
import { Choice, Id, IsoDate, Key, Line, Shape } from '../http/shapes.ts';
import { type Condition, operators, type Scalar } from './condition.ts';

const { Optional } = Type;
const Flag = Optional(Type.Boolean());

export const MAX_TEXT_LENGTH = 5000;

const scalar = { type: ['string', 'number', 'boolean'], maxLength: MAX_TEXT_LENGTH };

// `array` is first, or the serializer would write a list as text.
export const FieldValue = Type.Unsafe<Scalar | Scalar[]>({
  ...scalar,
  type: ['array', ...scalar.type],
  items: scalar,
  maxItems: 100,
});

const valuesOf = <Value>(value: TSchema) =>
  Type.Unsafe<Record<string, Value>>({ type: 'object', maxProperties: 200, additionalProperties: value });

export const FieldValues = valuesOf<Scalar | Scalar[]>(FieldValue);
export type FieldValues = Static<typeof FieldValues>;

/** Merged into what is there. Null takes a value away. */
export const FieldChanges = valuesOf<Scalar | Scalar[] | null>({
  ...FieldValue,
  type: ['array', ...scalar.type, 'null'],
});
export type FieldChanges = Static<typeof FieldChanges>;

export const FieldPath = Type.String({ pattern: '^\\w+(\\.\\w+)*$', maxLength: 200 });

function conditionOf(depth: number): TSchema {
  const group = () => Optional(Type.Array(conditionOf(depth - 1), { minItems: 1, maxItems: 20 }));
  return Shape({
    field: Optional(FieldPath),
    operator: Optional(Choice(operators)),
    value: Optional(FieldValue),
    other_field: Optional(FieldPath),
    ...(depth > 0 && { all: group(), any: group() }),
  });
}

/** Groups nest two deep, which is enough to write any condition. */
export const ConditionShape = Type.Unsafe<Condition>(conditionOf(2));

export const fieldTypes = ['text', 'number', 'boolean', 'date', 'select', 'multi_select'] as const;

export const Options = Type.Array(Shape({ value: Line(100), label: Line(200), is_active: Flag }), { maxItems: 500 });

const Length = Optional(Type.Integer({ minimum: 0, maximum: MAX_TEXT_LENGTH }));

export const FieldDefinition = Shape({
  field_key: Key,
  field_label: Line(200),
  field_type: Choice(fieldTypes),
  is_required: Flag,
  default_value: Optional(FieldValue),
  validation_rules: Optional(
    Shape({
      minLength: Length,
      maxLength: Length,
      pattern: Optional(
        Type.String({ maxLength: 200, description: "In RE2's syntax. Anchor it to match the whole text." }),
      ),
      min: Optional(Type.Number()),
      max: Optional(Type.Number()),
      decimals: Optional(Type.Integer({ minimum: 0, maximum: 10 })),
      minDate: Optional(IsoDate),
      maxDate: Optional(IsoDate),
      allowOther: Flag,
    }),
  ),
  options: Optional(Options),
  help_text: Optional(Line(500)),
  field_group: Optional(Line(100)),
  display_order: Optional(Type.Integer({ minimum: 0, maximum: 10_000 })),
});
export type FieldDefinition = Static<typeof FieldDefinition>;

export const CustomFieldDefinition = Shape({
  ...FieldDefinition.properties,
  picklist_id: Optional(Id),
  source_system: Optional(Key),
  is_active: Flag,
});
export type CustomFieldDefinition = Static<typeof CustomFieldDefinition>;

const Roles = Optional(Type.Array(Key, { maxItems: 50, uniqueItems: true }));
const byRole = { visible_to_roles: Roles, editable_by_roles: Roles };

const behaviour = {
  is_visible: Flag,
  is_required: Flag,
  is_editable: Flag,
  show_if: Optional(ConditionShape),
  hide_if: Optional(ConditionShape),
};

export const FieldConfig = Shape({
  field_name: FieldPath,
  field_label: Optional(Line(200)),
  display_order: FieldDefinition.properties.display_order,
  ...behaviour,
  ...byRole,
});
export type FieldConfig = Static<typeof FieldConfig>;

export const viewContexts = ['create_form', 'edit_form', 'detail', 'list'] as const;
export type ViewContext = (typeof viewContexts)[number];

export const Section = Shape({
  section_name: Line(100),
  columns: Optional(Type.Integer({ minimum: 1, maximum: 4 })),
  is_collapsible: Flag,
  fields: Type.Array(
    Shape({ field_name: FieldPath, column_span: Optional(Type.Integer({ minimum: 1, maximum: 4 })), ...byRole }),
    { maxItems: 100 },
  ),
});
export type Section = Static<typeof Section>;

export const Layout = Shape({
  layout_name: Line(100),
  view_context: Choice(viewContexts),
  applicable_roles: Roles,
  is_active: Flag,
  sections: Type.Array(Section, { minItems: 1, maxItems: 20 }),
});
export type Layout = Static<typeof Layout>;

export const FieldRule = Shape({
  field_name: FieldPath,
  rule_type: Choice(['show_if', 'hide_if', 'required_if', 'invalid_if']),
  conditions: ConditionShape,
  message: Optional(Line(200)),
});
export type FieldRule = Static<typeof FieldRule>;

/** A field as one user meets it. */
export const ModelField = Shape({
  ...FieldDefinition.properties,
  ...behaviour,
  field_name: FieldPath,
  /** The route's own schema checks its value. */
  is_built_in: Flag,
});
export type ModelField = Static<typeof ModelField>;

export const FormModel = Shape({
  fields: Type.Array(ModelField),
  rules: Type.Array(FieldRule),
  sections: Optional(Type.Array(Section)),
  hidden_fields: Optional(Type.Array(FieldPath)),
});
export type FormModel = Static<typeof FormModel>;

export const EntityConfiguration = Shape({
  custom_fields: Type.Array(CustomFieldDefinition),
  field_configs: Type.Array(FieldConfig, { maxItems: 200 }),
  layouts: Type.Array(Layout, { maxItems: 30 }),
  rules: Type.Array(FieldRule, { maxItems: 100 }),
});
export type EntityConfiguration = Static<typeof EntityConfiguration>;
