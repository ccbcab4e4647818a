import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readSettings, serviceSettings } from '@hearth/platform/runtime';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { repository } from '../build/workspaces.ts';
import { loadService } from '../services.ts';
import { install } from './install.ts';
import { secretManifests } from './secrets.ts';

const service = await loadService('pf-foundation');
const settings = { ...serviceSettings, ...Object.fromEntries(service.settings.map((each) => [each.name, each])) };
const demo = parse(readFileSync(join(repository, 'docker-compose.yml'), 'utf8')).services['pf-foundation'].environment;

const sound = {
  HEARTH_MODE: 'production',
  DATABASE_URL: 'postgres://hearth_pf@127.0.0.1:1/hearth?sslmode=verify-full',
  KAFKA_BROKERS: '127.0.0.1:1',
  KAFKA_TLS: 'true',
  KAFKA_SASL_USERNAME: 'hearth-pf-foundation',
  ...secretManifests([service], 'hearth')[0].stringData,
};

const withSsl = (query) => ({ DATABASE_URL: `postgres://hearth_pf@127.0.0.1:1/hearth?${query}` });

function refusals(changes) {
  try {
    readSettings(settings, { ...sound, ...changes });
    return [];
  } catch (error) {
    return error.message.split('\n');
  }
}

test.each([
  ['generated secrets', {}],
  ['plaintext that is asked for', { ...withSsl(''), KAFKA_TLS: '', HEARTH_ALLOW_PLAINTEXT: 'postgres,kafka' }],
  ['demo keys in development', { ...demo, OTEL_EXPORTER_OTLP_ENDPOINT: '' }],
])('it takes %s', (_what, changes) => expect(refusals(changes)).toEqual([]));

test.each([
  ...[
    'HEARTH_MASTER_KEYS',
    'HEARTH_JWT_PUBLIC_KEYS',
    'HEARTH_JWT_PRIVATE_KEY',
    'HEARTH_OPERATOR_KEY',
    'HEARTH_SERVICE_KEY_SEED',
  ].flatMap((name) => [
    [`${name} holds a demo key`, { [name]: demo[name] }],
    [`${name} is not set`, { [name]: '' }],
  ]),
  [
    'HEARTH_MASTER_KEYS holds a demo key',
    { HEARTH_MASTER_KEYS: `${sound.HEARTH_MASTER_KEYS},${demo.HEARTH_MASTER_KEYS}` },
  ],
  [
    'HEARTH_JWT_PUBLIC_KEYS holds a demo key',
    { HEARTH_JWT_PUBLIC_KEYS: sound.HEARTH_JWT_PUBLIC_KEYS + demo.HEARTH_JWT_PUBLIC_KEYS },
  ],
  ['DATABASE_URL holds a demo key', { DATABASE_URL: `${demo.DATABASE_URL}?sslmode=verify-full` }],
  ['PGPASSWORD holds a demo key', { PGPASSWORD: new URL(demo.DATABASE_URL).password }],
  ['DATABASE_URL has no password', { PGPASSWORD: '' }],
  ['DATABASE_URL must have sslmode=verify-full', withSsl('sslmode=require')],
  ['DATABASE_URL must have sslmode=verify-full', withSsl('sslmode=verify-full&sslmode=disable')],
  ['DATABASE_URL must have sslmode=verify-full', { ...withSsl(''), HEARTH_ALLOW_PLAINTEXT: 'kafka' }],
  ['The sslrootcert file of DATABASE_URL', withSsl('sslmode=verify-full&sslrootcert=missing.crt')],
  ['KAFKA_TLS must be true', { KAFKA_TLS: 'false' }],
  ['KAFKA_CA_FILE must be', { KAFKA_CA_FILE: import.meta.filename }],
  ['KAFKA_SASL_PASSWORD is not set', { KAFKA_SASL_PASSWORD: '' }],
  ['HEARTH_MODE must be', { HEARTH_MODE: 'prod' }],
])('it says: %s', (message, changes) => expect(refusals(changes)).toEqual([expect.stringContaining(message)]));

test('migrating asks for the password of each role before it touches anything', () =>
  expect(install([service], sound, { withKafka: false, progress: expect.unreachable })).rejects.toThrow(
    'HEARTH_PF_DATABASE_PASSWORD is not set',
  ));

test('a core that is added later gets new secrets, and the service key that the running deployment expects', async () => {
  const services = [service, await loadService('rh-housing')];
  const [foundation, housing] = secretManifests(services, 'hearth').map((each) => each.stringData);
  const later = (seed) => secretManifests(services, 'hearth', seed)[1].stringData;
  expect(later(foundation.HEARTH_SERVICE_KEY_SEED).HEARTH_SERVICE_KEY).toBe(housing.HEARTH_SERVICE_KEY);
  expect(later(foundation.HEARTH_SERVICE_KEY_SEED).HEARTH_MASTER_KEYS).not.toBe(housing.HEARTH_MASTER_KEYS);
  expect(later().HEARTH_SERVICE_KEY).not.toBe(housing.HEARTH_SERVICE_KEY);
});
