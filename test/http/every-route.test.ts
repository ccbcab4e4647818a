import { idsIn } from '@hearth/platform';
import { ApiClient } from '@hearth/platform/runtime';
import { eventually, newTenant, sharedStack } from '@hearth/platform/testing';
import { fillWithDemo } from '@hearth/tools';
import pLimit from 'p-limit';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { admitSomeone, monthly } from '../support/housing.ts';
import { operationsOf, smallestOf } from '../support/openapi.ts';
import { startReceiver } from '../support/receiver.ts';

// Made from the OpenAPI document, so a new route is covered as soon as it exists.

const { url } = sharedStack();
const operations = await operationsOf(url);
const guarded = operations.filter(({ permission }) => permission !== 'public');
const forMembers = guarded.filter(({ permission }) => permission.includes('.'));
const nameOf = ({ method, path }) => `${method} ${path}`;
const { map } = pLimit(6);

let ours, theirs;

beforeAll(async () => {
  [ours, theirs] = await Promise.all([newTenant(), newTenant()]);
});

test('these routes, and no others, need no token', () =>
  expect(
    operations
      .filter(({ permission }) => permission === 'public')
      .map(nameOf)
      .sort(),
  ).toEqual([
    'GET /ce/public/web-forms/{organization_id}/{id}',
    'GET /cl/fhir/r4/metadata',
    'GET /fw/public-forms/{token}',
    'GET /pf/document-links/{token}',
    'GET /pf/jwks',
    'POST /ce/public/web-forms/{organization_id}/{id}',
    'POST /fw/hooks/{token}',
    'POST /fw/public-forms/{token}/codes',
    'POST /fw/public-forms/{token}/submissions',
    'POST /pf/invitation-acceptances',
    'POST /pf/operator-sessions',
    'POST /pf/password-reset-requests',
    'POST /pf/password-resets',
    'POST /pf/service-sessions',
    'POST /pf/session-refreshes',
    'POST /pf/sessions',
    'POST /pf/sso-attempts',
    'POST /pf/sso-sessions',
    'POST /sync/hooks/{token}',
  ]));

test('every other route refuses a caller with no token, one without its permission, and one of the wrong kind', async () => {
  const keyWith = async (grant) =>
    new ApiClient(url, (await ours.admin.post('/pf/api-keys', { name: 'Narrow', grants: [grant] })).key);
  const [narrow, other] = [await keyWith('pf.quotas.view'), await keyWith('pf.sso.view')];
  const wrong = await map(guarded, async (operation) => {
    const { method, path, permission } = operation;
    const callers = [
      new ApiClient(url),
      permission === 'pf.quotas.view' ? other : narrow,
      permission.includes('.') ? ours.operator : ours.admin,
    ];
    const answers = await Promise.all(callers.map((api) => api.request(method, path.replace(/\{\w+\}/g, ours.id))));
    const codes = answers
      .map(({ body }) => body.error?.code ?? body.issue?.[0].details.coding[0].code)
      .join()
      .replaceAll('PERMISSION_DENIED', 'ACCESS_DENIED');
    const denied = path === '/rh/current-residence' ? 'FORBIDDEN' : 'ACCESS_DENIED';
    return codes === `UNAUTHORIZED,${denied},${denied}` ? [] : [`${nameOf(operation)}: ${codes}`];
  });
  expect(wrong.flat()).toEqual([]);
});

/** The first record of each of their collections, by its path. */
async function recordsOf({ admin }) {
  const lists = forMembers.filter(
    ({ method, parameters }) => method === 'GET' && !parameters.some((each) => each.required),
  );
  const answers = await map(lists, async ({ path }) => [path, (await admin.request('GET', path)).body]);
  return {
    firsts: new Map(answers.map(([path, body]) => [path, Object.values(body).find(Array.isArray)?.[0]])),
    all: answers,
  };
}

const ownIdOf = (record) =>
  Object.entries(record ?? {}).find(([key, value]) => key !== 'organization_id' && idsIn(value)[0] === value)?.[1];

/** Routes whose id is not that of a record of ours, so that any id is fine. They must still show nothing of theirs. */
const TAKES_ANY_ID = /^\/pf\/people\//;

/** Routes that name another organization, which is refused alike whether or not it exists. */
const NAMES_ORGANIZATIONS = /^POST \/fa\/(consolidations|intercompany\/(transactions|counterparts))$/;

test("every route that takes an id finds nothing under another organization's real ones", async () => {
  const { admin } = theirs;
  const receiver = await startReceiver();
  onTestFinished(() => receiver.stop());
  await admin.post('/pf/webhooks', { name: 'Theirs', url: receiver.url, events: ['pf_site_created'] });
  const { admin: client, credentials } = await newTenant();
  await fillWithDemo(
    (role) => (role === 'org_admin' ? admin : theirs.as(role)),
    new Date().toISOString().slice(0, 10),
    { client, credentials },
  );
  await admin.post('/pf/sites', { name: 'North', time_zone: 'UTC' });
  await admin.call('PUT', '/pf/jurisdiction', {});
  await admitSomeone(admin, monthly(1, '2025-01-01'));

  const collectionOf = (path) => path.slice(0, path.indexOf('/{'));
  const byId = forMembers.filter(
    ({ parameters }) => parameters.find((each) => each.in === 'path')?.schema.format === 'uuid',
  );
  const unlisted = (firsts) =>
    [...new Set(byId.map(({ path }) => collectionOf(path)))].filter((path) => !ownIdOf(firsts.get(path)));
  const { firsts, all } = await eventually(async () => {
    const records = await recordsOf(theirs);
    expect(unlisted(records.firsts)).toEqual(['/pf/me/memberships', '/pf/people']);
    return records;
  }, 20_000);
  const named = new Map(
    [...JSON.stringify(all).matchAll(/"(\w+_id)":"([\da-f-]{36})"/g)].map(([, name, id]) => [name, id]).reverse(),
  );
  const secret = new Set(idsIn(all)).difference(new Set(idsIn((await recordsOf(ours)).all)));

  const takingIds = forMembers.filter(
    ({ parameters, body = {} }) =>
      idsIn([parameters.map((each) => smallestOf(each.schema, '', () => ours.id)), smallestOf(body, '', () => ours.id)])
        .length > 0,
  );
  const wrong = await map(takingIds, async (operation) => {
    const { method, path, parameters, body } = operation;
    const idFor = (name) =>
      (name === 'id' ? ownIdOf(firsts.get(collectionOf(path))) : named.get(name)) ?? theirs.admin.userId;
    const valueOf = ({ name, schema }) => smallestOf(schema, name, idFor);
    const inQuery = parameters.filter(
      (each) => each.in === 'query' && (each.required || each.schema.format === 'uuid'),
    );
    const address = `${path.replace(/\{(\w+)\}/g, (_, name) => valueOf(parameters.find((each) => each.name === name)))}?${new URLSearchParams(inQuery.map((each) => [each.name, valueOf(each)]))}`;
    const sent = body && smallestOf(body, '', idFor);
    const answer = await ours.admin.request(method, address, sent);

    const leaked = idsIn(Buffer.isBuffer(answer.body) ? String(answer.body) : answer.body).filter(
      (id) => secret.has(id) && !idsIn([address, sent]).includes(id),
    );
    const isFilter = method === 'GET' && !path.includes('{');
    const isRight =
      answer.status === (NAMES_ORGANIZATIONS.test(nameOf(operation)) ? 403 : 404) ||
      (answer.status < 300 && (isFilter || TAKES_ANY_ID.test(path)));
    return isRight && leaked.length === 0
      ? []
      : [`${nameOf(operation)}: ${answer.status} ${answer.body.error?.message ?? ''} ${leaked.join()}`];
  });
  expect([takingIds.length > 100, wrong.flat()]).toEqual([true, []]);
});
