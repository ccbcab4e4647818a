import { type Declarations, isRecord, type Usage } from '@hearth/contracts';
import { mergeDocuments } from '@hearth/gateway';
import type { Service } from '@hearth/platform';
import { declarationOf, describeApi } from '@hearth/platform/runtime';

// What the services' code says, without starting any.

const sorted = <Value>(entries: readonly (readonly [string, Value])[]) =>
  Object.fromEntries(entries.toSorted(([a], [b]) => (a < b ? -1 : 1)));

export function usageOf(services: readonly Service[]): Usage {
  const reactions = services.flatMap(({ core, consumers }) =>
    consumers.flatMap((consumer) => consumer.reactions.map(({ contract }) => ({ core, event: contract?.name }))),
  );
  const coresOf = (event: string | undefined) =>
    [...new Set(reactions.filter((each) => each.event === event).map(({ core }) => core))].sort();
  const aggregates = services.flatMap(({ model }) => [...model.aggregates.values()]);
  const keyOf = (event: string) =>
    [...new Set(aggregates.filter(({ events }) => events.get(event)?.contract).map(({ type }) => type))]
      .sort()
      .join(' or ');
  const routing = sorted(
    services.flatMap(({ publishes }) =>
      publishes.map(({ name, topic }) => [name, { topic, key: keyOf(name) }] as const),
    ),
  );
  return {
    published: Object.keys(routing),
    consumers: sorted(reactions.flatMap(({ event }) => (event ? [[event, coresOf(event)] as const] : []))),
    consumersOfAll: coresOf(undefined),
    routing,
  };
}

export const declarationsOf = (services: readonly Service[]): Declarations => ({
  permissions: [...new Set(services.flatMap(({ routes }) => routes.map(({ permission }) => permission)))]
    .filter((each) => each.includes('.'))
    .sort(),
  entities: services.flatMap(({ core, entities }) => [...entities.values()].map((each) => declarationOf(core, each))),
  notices: services.flatMap(({ notices }) => notices),
  settings: services.flatMap(({ moduleSettings }) => moduleSettings),
});

/** The names that databases hold, such as "rh event bed/rh_bed_added", each with its version. */
export const storedNamesOf = (services: readonly Service[]): Record<string, number> =>
  sorted(
    services.flatMap(({ core, model, consumers, jobs, entities }) => [
      ...entities.keys().map((type) => [`${core} entity ${type}`, 1] as const),
      ...model.aggregates
        .values()
        .flatMap(({ type, events }) =>
          events.values().map((event) => [`${core} event ${type}/${event.type}`, event.version] as const),
        ),
      ...consumers.map(({ name }) => [`${core} consumer ${name}`, 1] as const),
      ...jobs.map(({ name }) => [`${core} job ${name}`, 1] as const),
    ]),
  );

/** The document that the gateway serves, with the error reply, which every route repeats, written once. */
export async function openApiOf(services: readonly Service[]): Promise<Record<string, unknown>> {
  const parts = await Promise.all(services.map(({ core, routes }) => describeApi(core, routes)));
  const { paths, components, ...head } = mergeDocuments(parts);
  let error: unknown;
  const shared = JSON.stringify(paths, (key, value) => {
    if (!/^[45]XX$/i.test(key) || JSON.stringify((error ??= value)) !== JSON.stringify(value)) return value;
    return { $ref: '#/components/responses/Error' };
  });
  return {
    ...head,
    components: { ...(isRecord(components) && components), responses: error ? { Error: error } : {} },
    paths: sorted(Object.entries(JSON.parse(shared))),
  };
}
