import { pfConfigurationChanged } from '@hearth/contracts';
import {
  type Area,
  aggregate,
  type Configuration,
  configuration,
  configurationId,
  learnRevision,
  published,
  type Work,
} from '@hearth/platform';

const changed = published(pfConfigurationChanged);

export const announcement = aggregate<{ revision: number }>('announcement').startsWith(
  changed,
  ({ data: { revision } }) => ({ revision }),
);

/** Puts a change of configuration in the audit log. Resolves to its revision. */
export async function announce({ start }: Work, area: string, key = 'all'): Promise<number> {
  const next = (last: { revision: number } | undefined) => [
    changed({ area, key, revision: (last?.revision ?? 0) + 1 }),
  ];
  return (await start(announcement, configurationId(area, key), next, undefined)).state.revision;
}

/** Replaces a part that other services keep a copy of. The announcement makes them fetch it. */
export async function share<A extends Area>(
  work: Work,
  area: A,
  key: string,
  value: Configuration[A],
): Promise<number> {
  const revision = await announce(work, area, key);
  await work.start(configuration, configurationId(area, key), learnRevision, { revision, value });
  return revision;
}
