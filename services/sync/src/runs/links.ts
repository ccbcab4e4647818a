import { canonicalJson } from '@hearth/contracts';
import { aggregate, derivedId, digestOf, internal } from '@hearth/platform';
import type { Incoming } from '../adapters/manifest.ts';
import { type Db, stateView } from '../toolkit.ts';
import type { Values } from '../writing/values.ts';

export const linkStatuses = ['linked', 'deleted'] as const;

export type Effect = 'created' | 'updated' | 'deleted';

export interface Facts {
  readonly connection_id: string;
  readonly entity: string;
  readonly record_id: string;
  /** Whose key the details are under. */
  readonly subjectId: string;
  /** The last run that wrote to the record, and what it did. */
  readonly runId: string;
  readonly effect: Effect;
}

export interface Details {
  readonly outside_id: string;
  /** Of the record as it was written. Missing if some of it was not, so that the next run tries again. */
  readonly digest?: string;
  /** Of the custom fields that it was given. */
  readonly keys: readonly string[];
  readonly memo: Values;
  /** Why values were left out, as that run has reported. */
  readonly remarks: readonly string[];
}

/** Ties another system's record to ours. It has no details once the person is erased, and no sync brings them back. */
export interface Link extends Facts {
  readonly details?: Details;
}

export const linked = internal('sync_record_linked').of<Facts>().withPersonal<Details>();

export const link = aggregate<Link>('link').startsWith(linked, ({ data, personal }) => ({
  ...data,
  details: personal,
}));

export const linkIdOf = (connectionId: string, entity: string, outsideId: string) =>
  derivedId(connectionId, entity, outsideId);

export const digestFor = (record: Incoming) => digestOf(canonicalJson(JSON.parse(JSON.stringify(record))));

/** Whether writing the record would change nothing. */
export function isCurrent(known: Link | undefined, record: Incoming): boolean {
  if (!known) return record.isGone === true;
  return !known.details || (record.isGone ? known.effect === 'deleted' : known.details.digest === digestFor(record));
}

export const linkView = stateView('links', link, ({ connection_id, entity, record_id, effect, details }, link_id) => [
  {
    link_id,
    connection_id,
    entity,
    record_id,
    outside_id: details?.outside_id,
    status: effect === 'deleted' ? 'deleted' : 'linked',
  },
]);

interface Sighting {
  readonly run_id: string;
  readonly entity: string;
  readonly link_ids: readonly string[];
}

export const sighted = internal('sync_records_sighted').of<Sighting>();
export const sighting = aggregate<Sighting>('sighting').startsWith(sighted, ({ data }) => data);
export const sightingView = stateView('sightings', sighting, (state, sighting_id) => [{ sighting_id, ...state }]);

const FIRST_ID = '00000000-0000-0000-0000-000000000000';

/** The next linked record that none of the run's pages had. */
export async function nextMissing(db: Db, connectionId: string, runId: string, entity: string, after = FIRST_ID) {
  const [found] = await db.$queryRaw<{ link_id: string; outside_id: string }[]>`
    select link_id, outside_id from links l
    where connection_id = ${connectionId}::uuid and entity = ${entity} and link_id > ${after}::uuid
      and status = 'linked' and outside_id is not null
      and link_id in (
        select link_id from links where connection_id = ${connectionId}::uuid and entity = ${entity}
        except select unnest(link_ids) from sightings where run_id = ${runId}::uuid and entity = ${entity})
    order by link_id limit 1`;
  return found;
}
