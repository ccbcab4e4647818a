import type { Core, ErrorCode, EventContract, ModuleSetting, Notice } from '@hearth/contracts';
import type { Consumer } from '../consumers/definition.ts';
import type { Database } from '../database/connections.ts';
import type { Schema } from '../database/migrate.ts';
import { createReader, type PrismaFactory, type PrismaSession, type Reader } from '../database/reader.ts';
import type { Aggregate } from '../domain/aggregate.ts';
import { Fault } from '../domain/refusal.ts';
import type { View } from '../domain/view.ts';
import { customValues, customValuesView } from '../entities/custom-values.ts';
import type { Entity } from '../entities/entity.ts';
import { routesOf } from '../entities/routes.ts';
import { withCustomFieldsInBody } from '../entities/serve.ts';
import type { Route } from '../http/route.ts';
import type { Job } from '../jobs/definition.ts';
import { operations } from '../operations/feature.ts';
import { mentions } from '../privacy/mentions.ts';
import type { Model } from '../store/store.ts';
import { directoryOf } from '../tenancy/directory.ts';
import type { Setting } from './settings.ts';

export interface Feature {
  readonly aggregates?: readonly Aggregate[];
  readonly views?: readonly View[];
  readonly routes?: readonly Route[];
  readonly consumers?: readonly Consumer[];
  readonly jobs?: readonly Job[];
  readonly entities?: readonly Entity[];
  readonly notices?: readonly Notice[];
  readonly moduleSettings?: readonly ModuleSetting[];
  /** From the environment. Checked when the service starts. */
  readonly settings?: readonly Setting[];
  /** The refusal for a command whose view row would break the unique index of this name. */
  readonly uniqueIndexes?: Readonly<Record<string, ErrorCode>>;
}

export interface Service extends Schema {
  readonly name: string;
  readonly core: Core;
  readonly model: Model;
  readonly routes: readonly Route[];
  readonly consumers: readonly Consumer[];
  readonly jobs: readonly Job[];
  readonly settings: readonly Setting[];
  readonly entities: ReadonlyMap<string, Entity>;
  readonly notices: readonly Notice[];
  readonly moduleSettings: readonly ModuleSetting[];
  readonly publishes: readonly EventContract[];
  openReader(database: Database): Reader;
  /** The same service with more features, for a test or a benchmark. */
  with(...features: readonly Feature[]): Service;
}

export function defineService<Db extends PrismaSession>(spec: {
  readonly name: string;
  readonly core: Core;
  readonly migrations: URL;
  readonly prisma: PrismaFactory<Db>;
  readonly features: readonly Feature[];
}): Service {
  const { name, core, migrations } = spec;
  const features: readonly Feature[] = [
    directoryOf(core),
    operations,
    mentions,
    { aggregates: [customValues], views: [customValuesView] },
    ...spec.features,
  ];
  const aggregates = byName(
    'aggregate',
    features.flatMap((each) => each.aggregates ?? []),
    ({ type }) => type,
  );
  const consumers = byName(
    'consumer',
    features.flatMap((each) => each.consumers ?? []),
    (each) => each.name,
  );
  const jobs = byName(
    'job',
    features.flatMap((each) => each.jobs ?? []),
    (each) => each.name,
  );
  const entities = byName(
    'entity',
    features.flatMap((each) => each.entities ?? []),
    (each) => each.spec.type,
  );
  const routes = [
    ...features.flatMap((each) => each.routes ?? []),
    ...entities.values().flatMap((each) => routesOf(each, aggregates)),
  ];
  const views = Map.groupBy(
    features.flatMap((each) => each.views ?? []),
    ({ aggregate }) => aggregate,
  );
  const refusals = new Map(features.flatMap((each) => Object.entries(each.uniqueIndexes ?? {})));

  function viewsOf(aggregate: Aggregate): readonly View[] {
    if (aggregates.get(aggregate.type) !== aggregate)
      throw new Fault(`No feature of ${name} lists the ${aggregate.type} aggregate`);
    return views.get(aggregate) ?? [];
  }
  for (const aggregate of views.keys()) viewsOf(aggregate);
  // The platform publishes its own few events for pf from within every service.
  for (const contract of contractsOf(spec.features.flatMap((each) => each.aggregates ?? []))) {
    if (contract.publisher !== core)
      throw new Fault(`${name} cannot publish ${contract.name}, which belongs to ${contract.publisher}`);
  }

  return {
    name,
    core,
    migrations,
    model: {
      aggregates,
      viewsOf,
      viewTables: new Set([...views.values()].flat().map(({ table }) => table)),
      hasJob: (job) => jobs.has(job),
      refusalFor: (index) => refusals.get(index),
    },
    routes: routes.map(withCustomFieldsInBody),
    entities,
    notices: features.flatMap((each) => each.notices ?? []),
    moduleSettings: features.flatMap((each) => each.moduleSettings ?? []),
    consumers: [...consumers.values()],
    jobs: [...jobs.values()],
    settings: features.flatMap((each) => each.settings ?? []),
    publishes: contractsOf([...aggregates.values()]),
    with: (...more) => defineService({ ...spec, features: [...spec.features, ...more] }),
    openReader: (database) => createReader(database, core, spec.prisma),
  };
}

const contractsOf = (aggregates: readonly Aggregate[]) => [
  ...new Set(aggregates.flatMap(({ events }) => [...events.values()].flatMap(({ contract }) => contract ?? []))),
];

function byName<Item>(kind: string, items: readonly Item[], nameOf: (item: Item) => string): Map<string, Item> {
  const named = new Map<string, Item>();
  for (const item of items) {
    if (named.has(nameOf(item))) throw new Fault(`There is more than one ${kind} named ${nameOf(item)}`);
    named.set(nameOf(item), item);
  }
  return named;
}
