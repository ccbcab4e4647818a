import type { Evaluation, FormModel, ModelField, ViewContext } from '@hearth/contracts/forms';
import { useQuery } from '@tanstack/react-query';
import { call } from '../../api/client.ts';
import type { Schema } from '../../api/schema.ts';

/** What an organization has made of an entity, for this user. */
export interface Model extends FormModel {
  /** The services' own evaluator. */
  evaluate(values: unknown): Evaluation;
}

const KEPT_MS = 30_000;

/** A built-in field's label is made from its key unless the organization has renamed it. */
export function ownLabelOf({ field_key, field_label, is_built_in }: ModelField): string | undefined {
  const isMade = is_built_in && field_label.toLowerCase() === field_key.replace(/_id$/, '').replaceAll('_', ' ');
  return isMade ? undefined : field_label;
}

const isCustomised = ({ fields, rules, sections, hidden_fields = [] }: FormModel) =>
  sections !== undefined ||
  rules.length + hidden_fields.length > 0 ||
  fields.some(
    (field) =>
      ownLabelOf(field) ||
      [field.is_visible, field.is_required, field.is_editable, field.show_if, field.hide_if].some(
        (each) => each !== undefined,
      ),
  );

async function load(type: string, context: ViewContext): Promise<Model | null> {
  const model = await call('GET /pf/entity-models/{entity_type}', { path: { entity_type: type }, query: { context } });
  if (!isCustomised(model)) return null;
  const { evaluate } = await import('./evaluator.ts');
  return { ...model, evaluate: (values) => evaluate(model, values) };
}

/** No model if the entity is as it came. Nor while pf-foundation is down: pages still work, and services still check. */
export function useModel(type: string | undefined, context: ViewContext): { model?: Model; isLoading: boolean } {
  const { data, isLoading } = useQuery({
    queryKey: ['model', type, context],
    queryFn: () => load(type ?? '', context),
    enabled: type !== undefined,
    staleTime: KEPT_MS,
    retry: false,
  });
  return { model: data ?? undefined, isLoading };
}

export const customFieldsOf = (model: Model | undefined) => model?.fields.filter((field) => !field.is_built_in) ?? [];

const SCHEMAS: Readonly<Record<ModelField['field_type'], Schema>> = {
  text: { type: 'string' },
  number: { type: 'number' },
  boolean: { type: 'boolean' },
  date: { type: 'string', format: 'date' },
  select: { type: 'string' },
  multi_select: { type: 'array', items: { type: 'string' } },
};

export const schemaOfField = ({ field_type, validation_rules }: ModelField): Schema => ({
  ...SCHEMAS[field_type],
  maxLength: validation_rules?.maxLength,
});
