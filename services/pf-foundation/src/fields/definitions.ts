import {
  CustomFieldDefinition,
  declarations,
  Key,
  NO_CONFIGURATION,
  problemWithDefinition,
  Shape,
} from '@hearth/contracts';
import { configured, found, invalid, refuse, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { share } from '../configuration/announce.ts';
import { consume, withinQuota } from '../quotas/usage.ts';
import { route } from '../toolkit.ts';
import { picklist } from './picklists.ts';

const MAX_FIELDS = 200;

export const entityNamed = (type: string) =>
  found(
    declarations.entities.find(({ entity_type }) => entity_type === type),
    'ENTITY_TYPE_NOT_FOUND',
  );

export const configurationOf = async (work: Work, type: string) =>
  (await configured(work, 'entity', entityNamed(type).entity_type)) ?? NO_CONFIGURATION;

const Definition = Shape({ entity_type: Key, ...CustomFieldDefinition.properties });
const { field_key: _key, ...changeable } = CustomFieldDefinition.properties;

const isActive = (field: CustomFieldDefinition | undefined) => field !== undefined && field.is_active !== false;

/** A field is never removed and never changes its type, as records hold its values. One that is switched off is hidden. */
async function define(work: Work, entity_type: string, given: CustomFieldDefinition, { isNew }: { isNew: boolean }) {
  const configuration = await configurationOf(work, entity_type);
  const { custom_fields } = configuration;
  const old = custom_fields.find(({ field_key }) => field_key === given.field_key);
  if (isNew && old) throw refuse('CUSTOM_FIELD_EXISTS', { field: 'field_key' });
  if (!isNew && found(old, 'CUSTOM_FIELD_NOT_FOUND').field_type !== given.field_type)
    throw invalid([{ field: 'field_type', problem: 'cannot be changed' }]);
  if (isNew && custom_fields.length >= MAX_FIELDS) throw refuse('LIMIT_REACHED', { max_custom_fields: MAX_FIELDS });

  const field = given.picklist_id ? { ...given, options: (await work.load(picklist, given.picklist_id)).items } : given;
  const [part, problem] = problemWithDefinition(field) ?? [];
  if (part && problem) throw invalid([{ field: part, problem }]);
  await consume(work, 'custom_objects', Number(isActive(field)) - Number(isActive(old)));
  await share(work, 'entity', entity_type, {
    ...configuration,
    custom_fields: old ? custom_fields.with(custom_fields.indexOf(old), field) : [...custom_fields, field],
  });
  return { entity_type, ...field };
}

export const definitionRoutes = [
  route({
    method: 'POST',
    path: '/custom-fields',
    summary: 'Give a kind of record a field of your own',
    permission: 'pf.fields.manage',
    body: Definition,
    status: 201,
    response: Definition,
    handle: ({ body: { entity_type, ...field } }, context) =>
      withinQuota(context, (work) => define(work, entity_type, field, { isNew: true })),
  }),

  route({
    method: 'PUT',
    path: '/custom-fields/:entity_type/:field_key',
    summary: "Replace a custom field's definition, or switch it off",
    permission: 'pf.fields.manage',
    params: Shape({ entity_type: Key, field_key: Key }),
    body: Shape(changeable),
    response: Definition,
    handle: ({ params: { entity_type, field_key }, body }, context) =>
      withinQuota(context, (work) => define(work, entity_type, { field_key, ...body }, { isNew: false })),
  }),

  route({
    method: 'GET',
    path: '/custom-fields',
    summary: 'List custom fields',
    permission: 'pf.fields.view',
    query: Shape({ entity_type: Type.Optional(Key) }),
    response: Shape({ custom_fields: Type.Array(Definition) }),
    handle: ({ query }, { inspect }) =>
      inspect(async (work) => {
        const entities = query.entity_type ? [entityNamed(query.entity_type)] : declarations.entities;
        const lists = entities.map(async ({ entity_type }) =>
          (await configurationOf(work, entity_type)).custom_fields.map((field) => ({ entity_type, ...field })),
        );
        return { custom_fields: (await Promise.all(lists)).flat() };
      }),
  }),
];
