import { readdirSync, readFileSync } from 'node:fs';
import { catalogue, createOpener, frozenSchemas, topics } from '@hearth/contracts';
import { Outage } from '@hearth/platform';
import { pause, TopicReader } from '@hearth/platform/runtime';
import pg from 'pg';
import { checks, type Verdict } from './checks.ts';
import { type ClientRecord, PERSONAL } from './clients.ts';
import type { System } from './system.ts';

export interface Findings extends Record<Verdict, number> {
  /** Every check that found something. */
  readonly offences: Record<string, number>;
  readonly events_published: number;
  /** Messages that were on a topic more than once, as at-least-once delivery allows. */
  readonly redeliveries: number;
}

const CHUNK = 10_000;
const MAX_READS = 30;

/** Compares what the clients were told with the stores, the topics and the views. */
export async function check(system: System, record: ClientRecord): Promise<Findings> {
  const client = new pg.Client({ connectionString: system.databaseUrl });
  await client.connect();
  try {
    async function load(table: string, columns: string, rows: readonly object[]) {
      await client.query(`create temporary table if not exists ${table} (${columns})`);
      for (let from = 0; from < rows.length; from += CHUNK) {
        await client.query(`insert into ${table} select * from json_to_recordset($1) as (${columns})`, [
          JSON.stringify(rows.slice(from, from + CHUNK)),
        ]);
      }
    }
    await client.query("set work_mem = '128MB'; set temp_buffers = '512MB'; set jit = off");
    await load(
      'organizations',
      'organization_id uuid',
      record.organizations.map((organization_id) => ({ organization_id })),
    );
    await load('commands', 'id uuid, organization_id uuid, event text, stream_id uuid, cents bigint', record.commands);
    await load('stays', 'organization_id uuid, episode_id uuid, charged_cents bigint', record.stays);
    const { firsts, redeliveries } = await onceSteady(() => readTopics(system, new Set(record.organizations)));
    await load(
      'deliveries',
      'event_id uuid, organization_id uuid, topic text, stream_id uuid, stream_version int, position bigint, is_personal boolean',
      firsts,
    );

    const stores = [...system.urls.keys()].map(
      (
        core,
      ) => `select '${core}' as core, organization_id, stream_id, version, event_id, event, correlation_id, causation_id,
        case when event = 'payment_received' then data end as data,
        data::text like '%${PERSONAL}%' or position('${PERSONAL}' in coalesce(personal, '')) > 0 as is_personal
        from ${core}.events where organization_id in (select * from organizations)`,
    );
    await client.query(`create temporary table stored as ${stores.join(' union all ')}`);
    const names = catalogue.map(({ name }) => pg.escapeLiteral(name)).join();
    await client.query(`create temporary table published as select * from stored where event in (${names})`);
    await client.query('analyze');

    const logs = readdirSync(system.directory.file('logs')).filter((file) =>
      readFileSync(system.directory.file('logs', file)).includes(PERSONAL),
    );
    const counted: [Verdict, string, number][] = [
      ['leaked', "answers with another organization's data", record.foreignAnswers],
      ['leaked', 'logs with personal details', logs.length],
    ];
    for (const [verdict, name, query] of checks) {
      counted.push([
        verdict,
        name,
        (await client.query<{ count: number }>(`select count(*)::int from (${query}) offences`)).rows[0]?.count ?? 0,
      ]);
    }
    const total = (wanted: Verdict) =>
      counted.reduce((sum, [verdict, , count]) => sum + (verdict === wanted ? count : 0), 0);
    return {
      lost: total('lost'),
      duplicated: total('duplicated'),
      reordered: total('reordered'),
      leaked: total('leaked'),
      unbalanced: total('unbalanced'),
      offences: Object.fromEntries(counted.flatMap(([, name, count]) => (count > 0 ? [[name, count]] : []))),
      events_published: firsts.length,
      redeliveries,
    };
  } finally {
    await client.end();
  }
}

/** A broker that has come back takes its partitions over again, which can happen in the middle of a read. */
async function onceSteady<Result>(read: () => Promise<Result>): Promise<Result> {
  for (let tries = 1; ; tries++) {
    try {
      return await read();
    } catch (error) {
      if (!(error instanceof Outage) || tries === MAX_READS) throw error;
    }
    await pause(2000);
  }
}

async function readTopics({ cluster }: System, organizations: ReadonlySet<string>) {
  const open = createOpener(frozenSchemas());
  const firsts = new Map<string, object>();
  let redeliveries = 0;
  await using reader = new TopicReader(cluster);
  for (const { topic, partition, low, high } of await reader.ranges(topics)) {
    for (let offset = low; offset < high; ) {
      const [fetched] = await reader.read([{ topic, partition, offset }], { bytesEach: 4_000_000 });
      for (const { value, offset: position } of fetched?.messages ?? []) {
        const {
          event_id,
          metadata: { organization_id, stream_id, stream_version },
        } = await open(value);
        if (!organizations.has(organization_id)) continue;
        if (firsts.has(event_id)) redeliveries++;
        else
          firsts.set(event_id, {
            event_id,
            organization_id,
            topic,
            stream_id,
            stream_version,
            position,
            is_personal: value?.includes(PERSONAL),
          });
      }
      offset = fetched?.next.offset ?? offset;
    }
  }
  return { firsts: [...firsts.values()], redeliveries };
}
