import type { Service } from '@hearth/platform';
import { loadServices, queryOnce } from '@hearth/tools';
import type { Vitest } from 'vitest/node';

/** What one database shows to have happened. */
export interface Evidence {
  /** Events that were stored, and that the relay has since handed to Kafka. */
  readonly published: readonly string[];
  /** From the inboxes. The event's name is missing if no service in that database stored it. */
  readonly handled: readonly { core: string; consumer: string; event: string | null }[];
}

/** Needs a superuser, whom row-level security does not bind. */
export async function evidenceIn(databaseUrl: string): Promise<Evidence> {
  const schemas = await queryOnce(
    databaseUrl,
    `select quote_ident(schemaname) as name, quote_literal(schemaname) as core from pg_tables
     where tablename in ('events', 'outbox', 'inbox') group by schemaname having count(*) = 3`,
  );
  if (schemas.length === 0) return { published: [], handled: [] };
  const all = (table: string, columns: string) =>
    `(${schemas.map(({ name, core }) => `select ${core} as core, ${columns} from ${name}.${table}`).join(' union all ')})`;
  const events = all('events', 'event_id, event');
  const published = await queryOnce(
    databaseUrl,
    `select distinct event from ${events} e
     where not exists (select from ${all('outbox', 'event_id')} o where o.event_id = e.event_id)`,
  );
  const handled = await queryOnce(
    databaseUrl,
    `select distinct i.core, consumer, event from ${all('inbox', 'event_id, consumer')} i
     left join ${events} e using (event_id)`,
  );
  return {
    published: published.map(({ event }) => event),
    handled: handled.map(({ core, consumer, event }) => ({ core, consumer, event })),
  };
}

/** The active events and declared reactions for which there is no evidence. */
export function untested(services: readonly Service[], evidence: readonly Evidence[]): string[] {
  const published = new Set(evidence.flatMap((each) => each.published));
  const handled = evidence.flatMap((each) => each.handled);
  const events = new Set(services.flatMap(({ publishes }) => publishes.map(({ name }) => name)));
  const reactions = services.flatMap(({ core, consumers }) =>
    consumers.flatMap(({ name, reactions }) =>
      reactions.map((reaction) => ({ core, consumer: name, event: reaction.contract?.name, reaction })),
    ),
  );
  const idle = reactions.filter(({ consumer, event, reaction }) => {
    const alike = reactions.filter((other) => other.consumer === consumer && other.event === event);
    // The platform's reactions are the same code in every service, so one run of it is enough.
    const carriers = alike.length === services.length ? alike : alike.filter((other) => other.reaction === reaction);
    return !handled.some(
      (row) =>
        row.consumer === consumer && (!event || row.event === event) && carriers.some(({ core }) => core === row.core),
    );
  });
  return [
    ...[...events.difference(published)].map((event) => `${event} was never published`),
    ...idle.map(({ core, consumer, event }) => `${core}.${consumer} never reacted to ${event ?? 'any event'}`),
  ];
}

/** Every test of every project ran and passed. Anything less leaves evidence out. */
export async function isFullRun(vitest: Vitest): Promise<boolean> {
  const { watch, project, testNamePattern, tagsFilter, shard } = vitest.config;
  if (watch || project.length > 0 || testNamePattern || tagsFilter?.length || shard) return false;
  const passed = vitest.state.getTestModules().filter((each) => ['passed', 'skipped'].includes(each.state()));
  const ids = new Set(passed.map(({ moduleId }) => moduleId));
  return (await vitest.globTestSpecifications()).every(({ moduleId }) => ids.has(moduleId));
}

/**
 * After a full run, reads every database on the tests' Postgres, and prints what no test exercised.
 * With HEARTH_UNTESTED it does so after any run, for the cores that it names.
 */
export async function passesGate(vitest: Vitest, serverUrl: string): Promise<boolean> {
  const cores = process.env.HEARTH_UNTESTED?.split(',');
  if (!cores && !(await isFullRun(vitest))) return true;
  const evidence: Evidence[] = [];
  const databases = await queryOnce(
    serverUrl,
    'select datname from pg_database where datallowconn and not datistemplate',
  );
  for (const { datname } of databases)
    evidence.push(await evidenceIn(Object.assign(new URL(serverUrl), { pathname: `/${datname}` }).href));
  const services = (await loadServices()).filter(({ core }) => cores?.includes(core) ?? true);
  const missing = untested(services, evidence);
  if (missing.length === 0) console.log('Every active event was published, and every reaction ran.');
  else
    console.error(
      ['Untested contracts. Add a stack test that causes each, and waits for it:', ...missing].join('\n  '),
    );
  return missing.length === 0;
}
