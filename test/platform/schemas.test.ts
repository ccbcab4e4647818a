import { readFileSync } from 'node:fs';
import { sharedStack } from '@hearth/platform/testing';
import { loadServices, queryOnce } from '@hearth/tools';
import { describe, expect, test } from 'vitest';
import { newPlace } from '../support/rig.ts';

const services = await loadServices();
const sql = (text, values) => queryOnce(sharedStack().database_url, text, values);

const TENANT = '(organization_id = current_organization())';
const PLATFORM = 'in_platform_scope()';
/** Queues and bookkeeping. Nothing else may be readable across organizations. */
const PLATFORM_TABLES =
  /^\w+(_jobs\.\w+|\.(tenants|outbox|inbox|idempotency_keys|consumer_positions|parked_events|discarded_events|inbox_horizons|paused_consumers|tasks|view_rebuilds|\w+_migrations))$/;

/** Every table of every schema whose row-level security is missing, not forced, or wider than it may be. */
async function unprotectedTables(url) {
  const tables = await queryOnce(
    url,
    `select n.nspname || '.' || c.relname as name, c.relrowsecurity and c.relforcerowsecurity as is_forced,
       array(select coalesce(pg_get_expr(expression, c.oid), 'none')
         from pg_policy p, lateral (values (p.polqual), (p.polwithcheck)) e(expression) where p.polrelid = c.oid and p.polpermissive) as rules
     from pg_class c join pg_namespace n on n.oid = c.relnamespace
     where c.relkind in ('r', 'p', 'm') and n.nspname !~ '^(pg_|information_schema)' order by 1`,
  );
  expect(tables.length).toBeGreaterThan(0);
  const isAllowed = (name, rule) => rule === TENANT || (rule === PLATFORM && PLATFORM_TABLES.test(name));
  return tables
    .filter(
      ({ name, is_forced, rules }) =>
        !is_forced || rules.length === 0 || !rules.every((rule) => isAllowed(name, rule.replace(/\w+\./, ''))),
    )
    .map(({ name }) => name);
}

test('every table has forced row-level security, with USING and WITH CHECK', async () => {
  expect(await unprotectedTables(sharedStack().database_url)).toEqual([]);
});

test('that check finds a table with none, one that is not forced, and one with a policy too wide', async () => {
  const { DATABASE_URL } = await newPlace();
  await queryOnce(
    DATABASE_URL,
    `do $$ begin
       create function current_organization() returns uuid language sql as 'select null::uuid';
       create table bare (); create table unforced (organization_id uuid); create table wide (); create table sound (organization_id uuid);
       alter table unforced enable row level security;
       alter table wide enable row level security, force row level security;
       alter table sound enable row level security, force row level security;
       create policy p on unforced using ${TENANT} with check ${TENANT};
       create policy p on wide using (true) with check (true);
       create policy p on sound using ${TENANT} with check ${TENANT};
     end $$`,
  );
  expect(await unprotectedTables(DATABASE_URL)).toEqual(['public.bare', 'public.unforced', 'public.wide']);
});

describe.each(services)('$name', ({ core, migrations }) => {
  const role = `hearth_${core}`;

  test('has a role that can enter only its own schemas, and owns and bypasses nothing', async () => {
    const schemas = await sql(
      `select nspname from pg_namespace where nspname !~ '^(pg_|information_schema|public)' and has_schema_privilege($1, oid, 'usage') order by 1`,
      [role],
    );
    expect(schemas.map(({ nspname }) => nspname)).toEqual([core, `${core}_jobs`]);
    expect(
      await sql(
        'select rolsuper, rolbypassrls, exists(select from pg_class where relowner = r.oid) as owns from pg_roles r where rolname = $1',
        [role],
      ),
    ).toEqual([{ rolsuper: false, rolbypassrls: false, owns: false }]);
  });

  test('can add to its events and read them, and nothing else', async () => {
    const rows = await sql(
      `select p from unnest('{select,insert,update,delete,truncate}'::text[]) p where has_table_privilege($1, $2, p)`,
      [role, `${core}.events`],
    );
    expect(rows.map(({ p }) => p)).toEqual(['select', 'insert']);
  });

  test('has a schema.prisma that matches its migrated views', async () => {
    const TYPES = { String: 'text', Int: 'int4', BigInt: 'int8', Boolean: 'bool', Json: 'jsonb', Float: 'float8' };
    const text = readFileSync(new URL('../prisma/schema.prisma', migrations), 'utf8');
    const declared = [...text.matchAll(/^model (\w+) \{([^}]*)\}/gm)].flatMap(([, table, body]) => [
      `${table} key ${/@@id\(\[(.*)\]\)/.exec(body)[1]}`,
      ...[...body.matchAll(/^ +(\w+) +([A-Z]\w*)(\[\])?(\?)?(?:.*@db\.(\w+))?/gm)].map(
        ([, column, type, list, optional, native]) =>
          `${table}.${column} ${list ? '_' : ''}${native?.toLowerCase() ?? TYPES[type]}${optional ?? ''}`,
      ),
    ]);
    const actual = await sql(
      `with views as (select oid, relname from pg_class where relnamespace = $1::regnamespace and obj_description(oid, 'pg_class') = 'view')
       select relname || '.' || attname || ' ' || typname || case when attnotnull then '' else '?' end as line
       from views v join pg_attribute on attrelid = v.oid and attnum > 0 and not attisdropped join pg_type t on t.oid = atttypid
       union all
       select relname || ' key ' || replace(substring(pg_get_constraintdef(c.oid) from '\\((.*)\\)'), '"', '')
       from views v join pg_constraint c on conrelid = v.oid and contype = 'p'`,
      [core],
    );
    expect(declared.sort()).toEqual(actual.map(({ line }) => line).sort());
    // plain() tells an instant from a day by the column's name.
    expect(declared.filter((line) => line.includes(' timestamptz') !== line.includes('_at '))).toEqual([]);
  });
});
