import { once } from 'node:events';
import { createServer } from 'node:http';
import { newTenant, sharedStack } from '@hearth/platform/testing';
import Provider from 'oidc-provider';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { clientOf, outcomeOf } from '../support/outcomes.ts';

const ACCOUNTS = {
  kit: { email: 'Kit@test.example', email_verified: true },
  unverified: { email: 'kit@test.example', email_verified: false },
  successor: { email: 'kit@test.example', email_verified: true },
  stranger: { email: 'stranger@test.example', email_verified: true },
};

const server = createServer();
let tenant, settings, userId;

beforeAll(async () => {
  // It warns of each development default that it runs with.
  for (const method of ['warn', 'info']) vi.spyOn(console, method).mockImplementation(() => {});
  await once(server.listen(0, '127.0.0.1'), 'listening');
  settings = {
    issuer: `http://127.0.0.1:${server.address().port}`,
    client_id: 'hearth',
    client_secret: 'a secret of theirs',
  };
  const provider = new Provider(settings.issuer, {
    clients: [
      { client_id: 'hearth', client_secret: settings.client_secret, redirect_uris: [`${sharedStack().url}/sso`] },
    ],
    claims: { email: ['email', 'email_verified'] },
    pkce: { required: () => true },
    findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, ...ACCOUNTS[sub] }) }),
  });
  server.on('request', provider.callback());
  tenant = await newTenant();
  ({ user_id: userId } = await tenant.admin.post('/pf/users', {
    email: 'kit@test.example',
    name: 'Kit',
    roles: ['staff'],
  }));
  await tenant.admin.call('PUT', '/pf/identity-provider', settings);
});
afterAll(() => server.close().closeAllConnections());

/** Goes through the provider's pages as a browser would, and resolves to what finishes the sign-in. */
async function signInAt(login) {
  const { organization } = tenant.credentials;
  const { authorization_url, verifier } = await tenant.visitor.post('/pf/sso-attempts', { organization });
  const cookies = new Map();
  const forms = [{ prompt: 'login', login }, { prompt: 'consent' }];
  let url = new URL(authorization_url);
  while (url.origin === settings.issuer) {
    const form = url.pathname.startsWith('/interaction') && {
      method: 'POST',
      body: new URLSearchParams(forms.shift()),
    };
    const { headers } = await fetch(url, {
      ...form,
      redirect: 'manual',
      headers: { cookie: [...cookies.values()].join('; ') },
    });
    for (const [cookie] of headers.getSetCookie().map((each) => each.split(';')))
      cookies.set(cookie.split('=')[0], cookie);
    url = new URL(headers.get('location'), url);
  }
  return { organization, verifier, callback_query: url.search };
}

const finish = (request) => tenant.visitor.post('/pf/sso-sessions', request);

test('a user whom the provider vouches for gets a session, once, and only in the browser that began it', async () => {
  const [ours, other] = [await signInAt('kit'), await signInAt('kit')];
  expect(await outcomeOf(finish({ ...ours, verifier: other.verifier }))).toBe('SSO_FAILED');
  expect(await clientOf(tenant.visitor, await finish(ours)).get('/pf/me')).toMatchObject({
    user_id: userId,
    roles: ['staff'],
  });
  expect(await outcomeOf(finish(ours))).toBe('SSO_FAILED');
});

test.each(['unverified', 'successor', 'stranger'])('the %s account gets none', async (login) => {
  await finish(await signInAt('kit'));
  expect(await outcomeOf(finish(await signInAt(login)))).toBe('INVALID_CREDENTIALS');
});

test('only someone who holds everything sets it up, with a provider that answers, and its secret is never shown', async () => {
  const { admin } = tenant;
  await admin.call('PUT', '/pf/roles/it_desk', { description: 'IT', grants: ['pf.sso.*'] });
  const desk = await tenant.as('it_desk');
  const set = (api, change) => outcomeOf(api.call('PUT', '/pf/identity-provider', { ...settings, ...change }));
  await expect.poll(() => set(desk)).toBe('ROLE_NOT_GRANTABLE');
  expect([
    await set(admin, { issuer: `${settings.issuer}/other` }),
    await set(admin, { issuer: 'http://127.0.0.2/' }),
  ]).toEqual(['SSO_FAILED', 'TARGET_NOT_ALLOWED']);

  await set(admin, { is_required: true });
  const { client_secret: _secret, ...shown } = settings;
  expect(await admin.get('/pf/identity-provider')).toEqual({
    ...shown,
    redirect_uri: `${sharedStack().url}/sso`,
    is_enabled: true,
    is_required: true,
    trusts_unverified_email: false,
  });
  expect([
    await outcomeOf(tenant.as('staff')),
    await outcomeOf(tenant.visitor.post('/pf/sessions', tenant.credentials)),
  ]).toEqual(['SSO_REQUIRED', 'done']);
});
