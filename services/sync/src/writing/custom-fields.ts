import type { CustomFieldDefinition, FormModel, ModelField } from '@hearth/contracts';
import type { ApiClient } from '@hearth/platform';
import { ignoring } from '@hearth/platform/runtime';

/** Those that the caller may write. */
export async function customFieldsOf(api: ApiClient, entityType: string): Promise<ModelField[]> {
  const { fields } = await api.get<FormModel>(`/pf/entity-models/${entityType}`);
  return fields.filter(({ is_built_in, is_editable }) => !is_built_in && is_editable !== false);
}

export async function defineFields(api: ApiClient, entity_type: string, fields: readonly CustomFieldDefinition[]) {
  for (const field of fields)
    await api.post('/pf/custom-fields', { entity_type, ...field }).catch(ignoring('CUSTOM_FIELD_EXISTS'));
}
