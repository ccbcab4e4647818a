import {
  Choice,
  declarations,
  EntityConfiguration,
  FieldDefinition,
  FormModel,
  Key,
  modelFor,
  Shape,
  viewContexts,
} from '@hearth/contracts';
import { configuration, configurationId, type Feature, invalid, refuse, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { share } from '../configuration/announce.ts';
import { checkRolesExist } from '../roles/roles.ts';
import { command, route } from '../toolkit.ts';
import { problemsWith, rolesIn } from './checks.ts';
import { configurationOf, definitionRoutes, entityNamed } from './definitions.ts';
import { picklist, picklistRoutes, picklistView } from './picklists.ts';

const ByType = Shape({ entity_type: Key });
const { custom_fields: _defined, ...arrangement } = EntityConfiguration.properties;
const Revision = Type.Integer({
  minimum: 0,
  description: 'Send back the one that you read, and a change made meanwhile is not overwritten',
});
const ConfigurationResponse = Shape({ ...ByType.properties, ...EntityConfiguration.properties, revision: Revision });

const revisionOf = async ({ find }: Work, type: string) =>
  (await find(configuration, configurationId('entity', type)))?.revision ?? 0;

export const fields: Feature = {
  aggregates: [picklist],
  views: [picklistView],
  uniqueIndexes: { picklists_name: 'NAME_TAKEN' },
  routes: [
    ...definitionRoutes,
    ...picklistRoutes,

    route({
      method: 'GET',
      path: '/entity-types',
      summary: 'List the kinds of record, with their built-in fields',
      permission: 'pf.self.view',
      response: Shape({
        entity_types: Type.Array(
          Shape({
            entity_type: Key,
            label: Type.String(),
            path: Type.String(),
            fields: Type.Array(FieldDefinition),
            hideable: Type.Array(Key),
          }),
        ),
      }),
      handle: async () => ({
        entity_types: declarations.entities.map((each) => ({
          ...each,
          fields: [...each.fields],
          hideable: [...each.hideable],
        })),
      }),
    }),

    route({
      method: 'GET',
      path: '/entity-configurations/:entity_type',
      summary: "Read a kind of record's custom fields, field configuration, layouts and rules",
      permission: 'pf.fields.view',
      params: ByType,
      response: ConfigurationResponse,
      handle: ({ params: { entity_type } }, { inspect }) =>
        inspect(async (work) => ({
          entity_type,
          ...(await configurationOf(work, entity_type)),
          revision: await revisionOf(work, entity_type),
        })),
    }),

    command({
      method: 'PATCH',
      path: '/entity-configurations/:entity_type',
      summary: 'Replace the field configuration, the layouts or the rules',
      permission: 'pf.fields.manage',
      params: ByType,
      body: Shape(Type.Partial(Shape({ ...arrangement, revision: Revision })).properties),
      response: ConfigurationResponse,
      async handle({ params: { entity_type }, body: { revision, ...parts } }, work) {
        const next = { ...(await configurationOf(work, entity_type)), ...parts };
        if (revision !== undefined && revision !== (await revisionOf(work, entity_type)))
          throw refuse('VERSION_MISMATCH', { field: 'revision' });
        // A part that is left as it is may name a choice that its picklist has since dropped.
        const problems = problemsWith(entityNamed(entity_type), next).filter(({ field }) =>
          Object.keys(parts).some((part) => field.startsWith(part)),
        );
        if (problems.length > 0) throw invalid(problems);
        await checkRolesExist(work, 'body', rolesIn(next));
        return { entity_type, ...next, revision: await share(work, 'entity', entity_type, next) };
      },
    }),

    route({
      method: 'GET',
      path: '/entity-models/:entity_type',
      summary: 'Read the fields, rules and layout of a kind of record as they are for you',
      permission: 'pf.self.view',
      requestsPerMinute: 6000,
      params: ByType,
      query: Shape({ context: Type.Optional(Choice(viewContexts)) }),
      response: FormModel,
      handle: ({ params: { entity_type }, query }, { inspect, member }) =>
        inspect(async (work) =>
          modelFor(
            entityNamed(entity_type).fields,
            await configurationOf(work, entity_type),
            member.roles,
            query.context,
          ),
        ),
    }),
  ],
};
