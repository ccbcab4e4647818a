import {
  customFieldName,
  FieldChanges,
  type FieldValues,
  type FormModel,
  isRecord,
  modelFor,
  NO_CONFIGURATION,
  problemWithValue,
} from '@hearth/contracts';
import { Type } from 'typebox';
import type { ConfigurationCache } from '../configuration/cache.ts';
import { Fault, Refusal } from '../domain/refusal.ts';
import type { Input, MemberContext, MemberRoute } from '../http/route.ts';
import { invalid } from '../http/validation.ts';
import { asOrganization, type Operations } from '../operations/context.ts';
import { checkWritable, completeWrite } from './custom-values.ts';
import type { Entity } from './entity.ts';

interface Sources {
  readonly operations: Operations;
  readonly configuration: ConfigurationCache;
}

/** A place in a schema that carries one of the marks of entity.ts. `*` is every item of a list. */
interface Mark {
  readonly path: readonly string[];
  readonly value: unknown;
}

function marksIn(schema: unknown, name: string, path: readonly string[] = []): Mark[] {
  if (!isRecord(schema)) return [];
  const inner = Object.entries({ '*': schema.items, ...(isRecord(schema.properties) && schema.properties) });
  return [
    ...(name in schema ? [{ path, value: schema[name] }] : []),
    ...inner.flatMap(([key, each]) => marksIn(each, name, [...path, key])),
  ];
}

const recordsAt = (value: unknown, path: readonly string[]) =>
  path
    .reduce<unknown[]>(
      (found, key) =>
        found.flatMap((each) => (key === '*' && Array.isArray(each) ? each : isRecord(each) ? [each[key]] : [])),
      [value],
    )
    .filter(isRecord);

/** The route as it is described and validated: one that writes an entity takes its custom fields too. */
export function withCustomFieldsInBody<R extends Pick<MemberRoute, 'writes' | 'body'>>(route: R): R {
  const { writes, body } = route;
  if (!writes || !isRecord(body) || !isRecord(body.properties)) return route;
  return {
    ...route,
    body: { ...body, properties: { custom_fields: Type.Optional(FieldChanges), ...body.properties } },
  };
}

function parseFilter(text: unknown, { fields, hidden_fields }: FormModel): FieldValues {
  let wanted: unknown;
  try {
    wanted = JSON.parse(String(text));
  } catch {
    // Reported below.
  }
  if (!isRecord(wanted)) throw invalid([{ field: 'custom_fields', problem: 'must be a JSON object' }]);
  const filter: FieldValues = {};
  for (const [key, given] of Object.entries(wanted)) {
    const name = customFieldName(key.slice(0, 64));
    if (hidden_fields?.includes(name)) throw new Refusal('ACCESS_DENIED', { field: name });
    const field = fields.find(({ field_name }) => field_name === name);
    const value = field?.field_type === 'multi_select' ? [given].flat() : given;
    // A value that today's rules would refuse may still be stored, so only its type is checked.
    const problem = field
      ? problemWithValue({ ...field, validation_rules: { allowOther: true } }, value)
      : 'is not a custom field';
    if (problem) throw invalid([{ field: name, problem }]);
    Object.assign(filter, { [key]: value });
  }
  return filter;
}

/** Wraps a route's handler with all that its entities call for, on the way in and on the way out. */
export function withEntities(
  route: MemberRoute,
  entities: ReadonlyMap<string, Entity>,
  { operations, configuration }: Sources,
) {
  const shown = marksIn(route.response, 'x-entity');
  const revealed = marksIn(route.response, 'x-reveals');
  const revealingParameters = marksIn(route.query, 'x-reveals');
  const [filter] = marksIn(route.query, 'x-filters');

  function entityOf(type: unknown): Entity {
    const entity = entities.get(String(type));
    if (!entity) throw new Fault(`No feature lists the entity ${String(type)}`);
    return entity;
  }

  return async ({ params, query, body }: Input, context: MemberContext): Promise<unknown> => {
    const { organizationId, roles } = context.member;
    const configurationOf = async (type: unknown) =>
      (await configuration.get(organizationId, 'entity', String(type))) ?? NO_CONFIGURATION;
    const modelOf = async (type: unknown) => modelFor(entityOf(type).fields, await configurationOf(type), roles);
    async function isHidden({ value }: Mark): Promise<boolean> {
      for (const [type, field = ''] of [value].flat().map((each) => String(each).split('.')))
        if ((await modelOf(type)).hidden_fields?.includes(field)) return true;
      return false;
    }

    async function write(entity: Entity, input: Input): Promise<unknown> {
      const { custom_fields, ...rest } = isRecord(input.body) ? input.body : {};
      // The route's schema has checked them.
      const changes = (custom_fields ?? {}) as FieldChanges;
      const { type, notFound } = entity.spec;
      const model = await modelOf(type);
      checkWritable(model, rest, changes);
      const before = route.status === 201 ? undefined : await entity.spec.find(String(params.id), context);
      if (route.status !== 201 && !before) throw new Refusal(notFound);
      const defaults = (await configurationOf(type)).custom_fields.flatMap(
        ({ field_key, default_value, is_active = true }) =>
          is_active && default_value !== undefined ? [[field_key, default_value] as const] : [],
      );
      const change = {
        entity,
        model,
        changes,
        defaults: Object.fromEntries(defaults),
        named: Object.keys(rest),
        before: before ?? undefined,
      };
      const transact: MemberContext['transact'] = (run) =>
        context.transact(async (work) => {
          const record = await run(work);
          if (!isRecord(record)) throw new Fault(`The unit of a route that writes ${type} must give the record`);
          return { ...record, ...(await completeWrite(work, change, record)) };
        });
      return route.handle({ ...input, body: rest }, { ...context, transact });
    }

    async function present(result: unknown, { path, value: type }: Mark): Promise<void> {
      const records = recordsAt(result, path);
      const { fields, hidden_fields = [] } = await modelOf(type);
      const keys = fields.flatMap(({ field_key, is_built_in }) => (is_built_in ? [] : field_key));
      const { idField } = entityOf(type).spec;
      const ids = keys.length > 0 ? records.flatMap((record) => (record.custom_fields ? [] : [record[idField]])) : [];
      const rows =
        ids.length === 0
          ? []
          : await asOrganization(operations, organizationId, (sql) =>
              sql<{ entity_id: string; fields: FieldValues }>(
                'select entity_id, fields from custom_values where organization_id = $1 and entity_id = any($2)',
                [organizationId, ids],
              ),
            );
      const stored = new Map<unknown, FieldValues>(rows.map((row) => [row.entity_id, row.fields]));
      for (const record of records) {
        const values = Object.entries(record.custom_fields ?? stored.get(record[idField]) ?? {});
        record.custom_fields = Object.fromEntries(values.filter(([key]) => keys.includes(key)));
        for (const name of hidden_fields) delete record[name];
      }
    }

    for (const mark of revealingParameters) {
      const [field = ''] = mark.path;
      if (query[field] !== undefined && (await isHidden(mark))) throw new Refusal('ACCESS_DENIED', { field });
    }
    const filtered =
      filter && query.custom_fields !== undefined
        ? { custom_fields: parseFilter(query.custom_fields, await modelOf(filter.value)) }
        : {};
    const input = { params, query: { ...query, ...filtered }, body };
    const result = await (route.writes ? write(route.writes, input) : route.handle(input, context));
    for (const mark of shown) await present(result, mark);
    for (const mark of revealed) {
      if (await isHidden(mark))
        for (const record of recordsAt(result, mark.path.slice(0, -1))) delete record[mark.path.at(-1) ?? ''];
    }
    return result;
  };
}
