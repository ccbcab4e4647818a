import { randomUUID } from 'node:crypto';
import { chmodSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Cluster, Producer, rangesOf } from '@hearth/platform/runtime';
import { eventually, newTenant } from '@hearth/platform/testing';
import { loadServices, queryOnce, StackDirectory } from '@hearth/tools';
import pLimit from 'p-limit';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { scratchFolder } from '../../test/support/cli.ts';
import { admitSomeone, monthly } from '../../test/support/housing.ts';
import { render, set } from './support/chart.ts';
import { expectOk, imageRoot, startContainer } from './support/container.ts';
import { repository } from './support/programs.ts';
import { Release } from './support/release.ts';
import { makeCertificates, startPooler, startSecureKafka, startSecurePostgres } from './support/servers.ts';

// The chart's manifests, run from the image's files, against servers that insist on TLS, passwords and ACLs.
const started = new AsyncDisposableStack();
const own = (part) => started.adopt(part, () => part.stop());
const cores = await loadServices();
const replicas = {};
const today = new Date().toISOString().slice(0, 10);
let tls, postgres, pooler, kafka, secrets, release, migrations, stack;

const databaseOf = (core) => (core === 'fa' ? 'ledger' : 'hearth');
const inDatabase = (name, sql) => queryOnce(Object.assign(new URL(postgres.url), { pathname: name }).href, sql);

beforeAll(async () => {
  const directory = new StackDirectory(scratchFolder());
  chmodSync(directory.path, 0o711);
  started.defer(() => rmSync(directory.path, { recursive: true }));
  directory.claim();
  tls = await makeCertificates(directory.file('tls'));

  const printed = await startContainer(['deploy', 'secrets'], {}).ended;
  const generated = parseAllDocuments(printed.output).map((document) => document.toJS());
  // With what a URL would need escaped, as a provider's passwords have.
  const migrator = { username: 'migrator', password: `p@ss/w#rd:${randomUUID()}` };
  secrets = {
    ...Object.fromEntries(generated.map(({ metadata, stringData }) => [metadata.name, stringData])),
    'hearth-migrator-postgres': migrator,
    'hearth-migrator-kafka': migrator,
    ca: { 'ca.crt': readFileSync(tls.ca, 'utf8') },
  };
  const passwords = (userOf, key) =>
    Object.fromEntries(cores.map((each) => [userOf(each), secrets[`hearth-${each.name}-keys`][key]]));

  postgres = own(await startSecurePostgres(directory, tls));
  await inDatabase('hearth', `create role migrator login createrole password '${migrator.password}'`);
  await inDatabase('hearth', 'alter database hearth owner to migrator');
  await inDatabase('hearth', 'create database ledger owner migrator');
  const roles = passwords(({ core }) => `${databaseOf(core)}_${core}`, 'PGPASSWORD');
  pooler = own(await startPooler(directory, tls, postgres.url, roles));
  const users = passwords(({ name }) => `hearth-${name}`, 'KAFKA_SASL_PASSWORD');
  kafka = own(await startSecureKafka(directory, tls, { ...users, migrator: migrator.password }));
  await allowMigrator();

  const manifests = await render(
    ...set({
      image: { repository: 'hearth' },
      postgres: {
        host: '127.0.0.1',
        port: Number(new URL(postgres.url).port),
        pooler: { host: '127.0.0.1', port: pooler.port },
        ca: { secret: 'ca' },
        poolSize: 3,
      },
      kafka: { brokers: [kafka.secure], prefix: 'care.', ca: { secret: 'ca' }, partitions: 3, replicationFactor: 1 },
      services: { 'fa-finance': { postgres: { database: 'ledger' } } },
      trustedProxies: ['127.0.0.0/8'],
    }),
  );
  release = own(new Release(manifests, secrets));
  await release.openServices();
  migrations = await Promise.all([1, 2, 3].map(() => release.start('hearth-migrate').ended));
  await pLimit(3).map(release.services.keys(), async (name) => (replicas[name] = [await release.addReplica(name)]));
  stack = {
    url: release.services.get('hearth-gateway').url,
    operator_key: secrets['hearth-pf-foundation-keys'].HEARTH_OPERATOR_KEY,
  };
  await eventually(() => expectOk(`${stack.url}/readyz`));
});

beforeEach(({ onTestFailed }) => onTestFailed(() => console.log(release.complaints)));

afterAll(() => started.disposeAsync());

/** Just what docs/deploying.md asks for, in the numbers of Kafka's protocol. */
function allowMigrator() {
  const [TOPIC, CLUSTER, CREATE, ALTER, DESCRIBE, LITERAL, ALLOW] = [2, 4, 5, 7, 8, 3, 3];
  const acl = [
    [CLUSTER, 'kafka-cluster', CREATE],
    [CLUSTER, 'kafka-cluster', ALTER],
    [TOPIC, '*', DESCRIBE],
  ].map(([resourceType, resourceName, operation]) => ({
    principal: 'User:migrator',
    host: '*',
    permissionType: ALLOW,
    resourcePatternType: LITERAL,
    resourceType,
    resourceName,
    operation,
  }));
  const cluster = new Cluster('test', { kafkaBrokers: [kafka.brokers], kafkaPrefix: '' });
  return cluster.withAdmin((admin) => admin.createAcls({ acl }));
}

const balanceOf = async (api, { episode_id }) =>
  (await api.get(`/fa/episode-balance?episode_id=${episode_id}`)).current_balance;

test('three migration jobs at once, under a role that is no superuser, apply each migration once', () => {
  expect(migrations.filter(({ status }) => status !== 0)).toEqual([]);
  const applied = migrations.flatMap(({ output }) => output.match(/^[\w-]+(?=: applied)/gm) ?? []);
  expect(applied.sort()).toEqual(cores.map(({ name }) => name).sort());
});

test('an admission reaches the ledger, which has a database of its own', async () => {
  const { admin } = await newTenant({ stack });
  const stay = await admitSomeone(admin, monthly(700, today));
  await eventually(async () => expect(await balanceOf(admin, stay)).toBe(700));
  const schemas = "select nspname from pg_namespace where nspname in ('fa', 'rh')";
  expect([await inDatabase('hearth', schemas), await inDatabase('ledger', schemas)]).toEqual([
    [{ nspname: 'rh' }],
    [{ nspname: 'fa' }],
  ]);
});

test("organizations that share the pooler's connections see only their own rows", async () => {
  const tenants = [];
  for (let count = 0; count < 4; count++) tenants.push((await newTenant({ stack })).admin);
  const stays = await Promise.all(tenants.map((api) => admitSomeone(api, monthly(100, today))));
  for (let round = 0; round < 5; round++) {
    const seen = await Promise.all(
      tenants.map((api) =>
        Promise.all(stays.map(async ({ bed_id }) => (await api.request('GET', `/rh/beds/${bed_id}`)).status)),
      ),
    );
    expect(seen).toEqual(tenants.map((_, asker) => stays.map((_, owner) => (asker === owner ? 200 : 404))));
  }
  const pool = (await pooler.pools()).find(({ user }) => user === 'hearth_rh');
  expect(pool).toMatchObject({ pool_mode: 'transaction' });
});

test("a service's Kafka user can write no topic but its own, and cannot see one that it does not read", async () => {
  const as = (password) =>
    new Cluster('test', {
      kafkaBrokers: [kafka.secure],
      kafkaPrefix: 'care.',
      kafkaTls: { ca: secrets.ca['ca.crt'] },
      kafkaSasl: { mechanism: 'scram-sha-512', username: 'hearth-rh-housing', password },
    });
  const housing = as(secrets['hearth-rh-housing-keys'].KAFKA_SASL_PASSWORD);
  expect(await rangesOf(housing, ['org_data_changes'])).toHaveLength(3);
  const lookUp = (cluster, topic) =>
    cluster.withAdmin((admin) => admin.fetchTopicMetadata({ topics: [cluster.prefixed(topic)] }));
  const forged = { topic: 'org_data_changes', key: null, value: null, headers: {} };
  await expect(new Producer(housing).send([forged])).rejects.toThrow('TOPIC_AUTHORIZATION_FAILED');
  await expect(lookUp(housing, 'cl_clinical_events')).rejects.toThrow('authorization failed');
  await expect(lookUp(as('wrong'), 'org_data_changes')).rejects.toThrow('authentication failed');
});

test.each([
  [
    'a pooler for its direct connection',
    () => [pooler.port, `&sslrootcert=${tls.ca}`],
    'DATABASE_DIRECT_URL must reach Postgres itself',
  ],
  [
    'a certificate that it cannot verify',
    () => [new URL(postgres.url).port, ''],
    /Postgres cannot be reached \(\w*(CERT|VERIFY)/,
  ],
])('a pod refuses %s', async (_what, parts, message) => {
  const [port, ca] = parts();
  const DATABASE_DIRECT_URL = `postgres://hearth_rh@127.0.0.1:${port}/hearth?sslmode=verify-full${ca}`;
  const { status, output } = await release.start('hearth-rh-housing', { DATABASE_DIRECT_URL }).ended;
  expect(status).toBe(1);
  expect(output).toMatch(message);
});

test('a pod names each secret that it lacks', async () => {
  const names = ['PGPASSWORD', 'KAFKA_SASL_PASSWORD', 'HEARTH_MASTER_KEYS', 'HEARTH_JWT_PRIVATE_KEY'];
  const { status, output } = await release.start(
    'hearth-pf-foundation',
    Object.fromEntries(names.map((name) => [name, ''])),
  ).ended;
  expect(status).toBe(1);
  for (const name of names) expect(output).toContain(`${name} is not set`);
});

test('a rolling restart under load fails no request, and every admission is billed once', async () => {
  const rolled = ['hearth-rh-housing', 'hearth-gateway'];
  // In a cluster the other cores would not share a processor with these.
  const others = cores.filter(({ core }) => !['pf', 'rh', 'fa'].includes(core));
  await Promise.all(others.map(({ name }) => replicas[`hearth-${name}`][0].stop('SIGKILL')));
  await Promise.all(rolled.map(async (name) => replicas[name].push(await release.addReplica(name))));
  const { admin, id } = await newTenant({ stack });
  const [stays, failures, exits] = [[], [], []];
  let isRolling = true;
  const load = [1, 2, 3, 4].map(async () => {
    for (let count = 0; isRolling && count < 5000; count++) {
      try {
        const stay = await admitSomeone(admin, monthly(10, today));
        stays.push(stay);
        await admin.get(`/rh/beds/${stay.bed_id}`);
      } catch (error) {
        failures.push(`${error.message} ${error.cause ?? ''}`);
      }
    }
  });

  const roll = async (name) => {
    for (const old of replicas[name].splice(0)) {
      replicas[name].push(await release.addReplica(name));
      const ended = old.stop('SIGTERM');
      // As in a cluster, the Service goes on sending it connections for a moment after the signal.
      const seen = stays.length + failures.length;
      await eventually(() => expect(stays.length + failures.length).toBeGreaterThan(seen + 4));
      release.services.get(name).endpoints.delete(old.address);
      exits.push((await ended).status);
    }
  };
  await Promise.all(rolled.map(roll)).finally(() => (isRolling = false));
  await Promise.all(load);

  expect([failures.slice(0, 5), exits]).toEqual([[], [0, 0, 0, 0]]);
  const billed = `select count(*)::int as invoices, count(distinct episode_id)::int as stays from fa.invoices where organization_id = '${id}'`;
  await eventually(
    async () => expect(await inDatabase('ledger', billed)).toEqual([{ invoices: stays.length, stays: stays.length }]),
    120_000,
  );
  console.log(`${stays.length * 5} requests during the restart`);
});

test('every metric and label that the alerts, the dashboard and the autoscaler name is exported', async () => {
  const files = ['files/alerts.yaml', 'files/dashboard.json', 'templates/autoscaling.yaml'];
  const text = files.map((file) => readFileSync(join(repository, 'deploy/chart', file), 'utf8')).join('\n');
  const names = new Set(text.match(/\bhearth_\w+(?=\{)/g));
  const labelled = [
    ['hearth_http_request_seconds_count', 'status'],
    ['hearth_consumer_lag', 'consumer'],
    ['hearth_delivery_seconds_bucket', 'consumer'],
    ['hearth_events_consumed_total', 'outcome'],
    ['hearth_parked_events', 'consumer'],
    ['hearth_parked_events', 'status'],
  ];
  expect(names.size).toBeGreaterThan(10);
  await eventually(async () => {
    const metrics = await (await fetch(`${release.services.get('hearth-fa-finance').url}/metrics`)).text();
    expect([...names].filter((name) => !new RegExp(`^${name}[{ ]`, 'm').test(metrics))).toEqual([]);
    for (const [name, label] of labelled) expect(metrics).toMatch(new RegExp(`^${name}\\{.*\\b${label}="`, 'm'));
  });
});

test('the image holds no development tool', () => {
  const has = (name) => existsSync(join(imageRoot, 'app/node_modules', name));
  expect(['fastify', 'vitest', 'typescript', 'nx', 'prisma'].filter(has)).toEqual(['fastify']);
});
