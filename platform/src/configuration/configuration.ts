import {
  type EntityConfiguration,
  type Flag,
  type JurisdictionProfile,
  type Jurisdictions,
  type MeteredResource,
  type ModuleSetting,
  pfConfigurationChanged,
  resolveJurisdiction,
} from '@hearth/contracts';
import { react } from '../consumers/definition.ts';
import { aggregate } from '../domain/aggregate.ts';
import { internal } from '../domain/events.ts';
import { derivedId } from '../domain/ids.ts';
import type { Work } from '../domain/work.ts';
import { job } from '../jobs/definition.ts';

// Configuration holds typed text, which no topic may carry. So pf-foundation publishes only that a part has changed;
// each service fetches it once and keeps a copy, with which it goes on working while pf-foundation is down.

/** The parts that services keep, by area. A key is `all`, or begins with the core that it concerns. */
export interface Configuration {
  readonly entity: EntityConfiguration;
  readonly settings: Readonly<Record<string, number | boolean>>;
  readonly flags: Readonly<Record<string, Flag>>;
  readonly jurisdiction: Jurisdictions;
  /** The resources to report the use of, and until when a hard quota is used up. */
  readonly metering: { readonly [Resource in MeteredResource]?: { readonly exhausted_until?: string } };
}

export type Area = keyof Configuration;

export const sharedAreas = ['entity', 'settings', 'flags', 'jurisdiction', 'metering'] as const satisfies Area[];

export interface Revision {
  readonly revision: number;
  readonly value: unknown;
}

const learned = internal('configuration_learned').of<Revision>();

export const configuration = aggregate<Revision>('configuration').startsWith(learned, ({ data }) => data);

export const configurationId = (area: string, key: string) => derivedId('configuration', area, key);

export const learnRevision = (known: Revision | undefined, next: Revision) =>
  known && known.revision >= next.revision ? [] : [learned(next)];

export async function configured<A extends Area>(
  { find }: Work,
  area: A,
  key = 'all',
): Promise<Configuration[A] | undefined> {
  // pf-foundation checked it against this area's schema.
  return (await find(configuration, configurationId(area, key)))?.value as Configuration[A] | undefined;
}

export const fetchConfiguration = job<{ area: string; key: string }>(
  'fetch_configuration',
  async ({ area, key }, { api, finish }) => {
    const fetched = await (await api()).get<Revision>(`/pf/configuration/${area}/${key}`);
    await finish(({ start }) => start(configuration, configurationId(area, key), learnRevision, fetched));
  },
);

export const followConfiguration = (core: string) =>
  react(pfConfigurationChanged, async ({ payload: { area, key, revision } }, { find, schedule }) => {
    if (!sharedAreas.some((each) => each === area) || (key !== 'all' && key.split('_')[0] !== core)) return;
    const known = await find(configuration, configurationId(area, key));
    if (!known || known.revision < revision) schedule(fetchConfiguration, { area, key });
  });

/** Something that each organization may set for itself. List it in the feature's `moduleSettings`. */
export function moduleSetting(spec: ModuleSetting<number>): ModuleSetting<number>;
export function moduleSetting(spec: ModuleSetting<boolean>): ModuleSetting<boolean>;
export function moduleSetting(spec: ModuleSetting): ModuleSetting {
  return spec;
}

export async function settingOf<Value extends number | boolean>(
  work: Work,
  setting: ModuleSetting<Value>,
): Promise<Value> {
  const value = (await configured(work, 'settings', setting.key.split('.')[0]))?.[setting.key];
  const isOfItsType = (each: unknown): each is Value => typeof each === typeof setting.default;
  return isOfItsType(value) ? value : setting.default;
}

/** The rules in force at a site, or for what has no site. */
export const jurisdictionOf = async (work: Work, siteId?: string): Promise<JurisdictionProfile> =>
  resolveJurisdiction(await configured(work, 'jurisdiction'), siteId);
