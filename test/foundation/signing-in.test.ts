import { eventually, newTenant } from '@hearth/platform/testing';
import { TOTP } from 'otpauth';
import { expect, test } from 'vitest';
import { mailedToken, sentMail } from '../support/mail.ts';
import { clientOf, everywhere, outcomeOf } from '../support/outcomes.ts';

const PASSWORD = 'a long enough password';
const REVOKED = Array(4).fill('UNAUTHORIZED');
const newAddress = () => `${crypto.randomUUID()}@test.example`;
const signIn = ({ visitor, credentials }, changes) => visitor.post('/pf/sessions', { ...credentials, ...changes });
const securityEvents = async ({ admin }) =>
  (await admin.get('/pf/security-events')).security_events.map((each) => each.security_event_type).reverse();

async function invited(tenant, roles = ['org_admin']) {
  const email = newAddress();
  await tenant.admin.post('/pf/invitations', { email, name: 'Ivo <b>', roles });
  const token = await mailedToken(email, '/accept-invitation');
  const session = await tenant.visitor.post('/pf/invitation-acceptances', { token, password: PASSWORD });
  return {
    email,
    token,
    session,
    api: clientOf(tenant.visitor, session),
    credentials: { ...tenant.credentials, email, password: PASSWORD },
  };
}

test('an invitation works once; a reset ends every session and the old password, and tells nothing of who exists', async () => {
  const tenant = await newTenant();
  const { visitor, credentials } = tenant;
  const { email, token, api, session } = await invited(tenant);
  expect(await everywhere(api)).toEqual(Array(4).fill('done'));
  expect(await outcomeOf(visitor.post('/pf/invitation-acceptances', { token, password: PASSWORD }))).toBe(
    'LINK_NOT_VALID',
  );
  expect(await outcomeOf(tenant.admin.post(`/pf/users/${api.userId}/invitation`))).toBe('INVITATION_ACCEPTED');

  const ask = (address) =>
    visitor.request('POST', '/pf/password-reset-requests', { organization: credentials.organization, email: address });
  expect(
    [await ask(email), await ask(email), await ask(newAddress())].map(({ status, body }) => [status, body]),
  ).toEqual(Array(3).fill([202, {}]));
  await visitor.post('/pf/password-resets', {
    token: await mailedToken(email, '/reset-password'),
    password: `${PASSWORD}!`,
  });
  await eventually(async () => expect(await everywhere(api)).toEqual(REVOKED));
  expect([
    await outcomeOf(visitor.post('/pf/session-refreshes', { refresh_token: session.refresh_token })),
    await outcomeOf(signIn(tenant, { email, password: PASSWORD })),
    await outcomeOf(signIn(tenant, { email, password: `${PASSWORD}!` })),
  ]).toEqual(['SESSION_ENDED', 'INVALID_CREDENTIALS', 'done']);
  expect((await sentMail(email)).map(({ subject }) => subject)).toEqual([
    'You are invited to Hearth',
    'Reset your Hearth password',
  ]);
});

test('guesses made all at once lock an account after exactly the set number, and administrators are told', async () => {
  const tenant = await newTenant();
  const { admin } = tenant;
  await admin.call('PUT', '/pf/settings/pf.lockout_attempts', { value: 3 });
  expect(await outcomeOf(admin.call('PUT', '/pf/settings/pf.lockout_attempts', { value: 2 }))).toBe(
    'VALIDATION_FAILED',
  );
  const email = newAddress();
  const { user_id } = await admin.post('/pf/users', { email, name: 'Kit', password: PASSWORD, roles: [] });
  await Promise.all(Array.from({ length: 5 }, () => outcomeOf(signIn(tenant, { email, password: 'wrong' }))));
  expect(await outcomeOf(signIn(tenant, { email, password: PASSWORD }))).toBe('INVALID_CREDENTIALS');
  expect(await securityEvents(tenant)).toEqual(['failed_login', 'failed_login', 'account_locked']);
  await eventually(async () => {
    expect((await admin.get('/pf/notifications')).notifications.map(({ title }) => title)).toEqual([
      'Security alert: account locked',
    ]);
    expect((await sentMail(email)).map(({ subject }) => subject)).toEqual(['Your Hearth account is locked']);
  });
  await admin.post(`/pf/users/${user_id}/unlock`);
  expect(await outcomeOf(signIn(tenant, { email, password: PASSWORD }))).toBe('done');
});

test('with an authenticator app, signing in takes a code, and no code works twice', async () => {
  const tenant = await newTenant();
  const { admin, credentials } = tenant;
  const { secret } = await admin.post('/pf/me/totp', { password: credentials.password });
  const [now, next] = [0, 30_000].map((ms) => new TOTP({ secret }).generate({ timestamp: Date.now() + ms }));
  expect(await outcomeOf(admin.post('/pf/me/totp/confirmation', { code: 'abc' }))).toBe('CODE_NOT_VALID');
  const { recovery_codes } = await admin.post('/pf/me/totp/confirmation', { code: now });
  const outcomes = [];
  for (const code of [undefined, now, next, next, recovery_codes[0].toUpperCase(), recovery_codes[0]])
    outcomes.push(await outcomeOf(signIn(tenant, { code })));
  expect(outcomes).toEqual([
    'CODE_REQUIRED',
    'INVALID_CREDENTIALS',
    'done',
    'INVALID_CREDENTIALS',
    'done',
    'INVALID_CREDENTIALS',
  ]);
  await admin.post('/pf/me/totp/removal', { password: credentials.password, code: recovery_codes[1] });
  expect(await outcomeOf(signIn(tenant))).toBe('done');
});

test('a refresh token rotates; an old one ends its session in every service, and a forged one ends nothing', async () => {
  const tenant = await newTenant();
  const refresh = ({ refresh_token }) => tenant.visitor.post('/pf/session-refreshes', { refresh_token });
  const first = await signIn(tenant);
  const second = await refresh(first);
  // As a second tab would, a moment later.
  expect((await refresh(first)).refresh_token).toBe(second.refresh_token);
  const third = await refresh(second);
  expect(await outcomeOf(refresh({ refresh_token: `${first.refresh_token.slice(0, -4)}AAAA` }))).toBe('SESSION_ENDED');
  const fourth = await refresh(third);
  expect([await outcomeOf(refresh(first)), await outcomeOf(refresh(fourth))]).toEqual([
    'SESSION_ENDED',
    'SESSION_ENDED',
  ]);
  await eventually(async () => expect(await everywhere(clientOf(tenant.visitor, fourth))).toEqual(REVOKED));
  expect(await securityEvents(tenant)).toEqual(['refresh_token_reused']);

  const other = clientOf(tenant.visitor, await signIn(tenant));
  await other.post('/pf/me/sign-out', {});
  await eventually(async () => expect(await everywhere(other)).toEqual(REVOKED));
  expect(await outcomeOf(tenant.admin.get('/pf/me'))).toBe('done');
});

test('someone who links two memberships switches between them, and an administrator who set a password gains nothing', async () => {
  const [ours, theirs] = await Promise.all([newTenant(), newTenant()]);
  const there = await invited(theirs, ['finance']);
  const handed = await ours.as('staff');
  const switchTo = (api, { id }) => api.post('/pf/me/organization-switches', { organization_id: id });
  expect([
    await outcomeOf(switchTo(ours.admin, theirs)),
    await outcomeOf(ours.admin.post('/pf/me/memberships', { ...there.credentials, password: 'wrong' })),
    await outcomeOf(handed.post('/pf/me/memberships', there.credentials)),
  ]).toEqual(['MEMBERSHIP_NOT_FOUND', 'INVALID_CREDENTIALS', 'OWN_PASSWORD_REQUIRED']);

  const own = clientOf(
    ours.visitor,
    await handed.post('/pf/me/password', { password: ours.credentials.password, new_password: PASSWORD }),
  );
  await own.post('/pf/me/memberships', there.credentials);
  expect(await own.get('/pf/me/memberships')).toEqual({
    memberships: [{ organization_id: theirs.id, slug: theirs.credentials.organization, name: 'Test provider' }],
  });
  const switched = clientOf(ours.visitor, await switchTo(own, theirs));
  expect(await switched.get('/pf/me')).toMatchObject({
    organization_id: theirs.id,
    user_id: there.api.userId,
    roles: ['finance'],
  });
  expect((await switchTo(switched, ours)).user_id).toBe(own.userId);
  expect(['SESSION_ENDED', 'UNAUTHORIZED']).toContain(await outcomeOf(switchTo(handed, theirs)));

  await theirs.admin.call('PATCH', `/pf/users/${there.api.userId}`, { is_active: false });
  expect([await outcomeOf(switchTo(own, theirs)), await own.get('/pf/me/memberships')]).toEqual([
    'MEMBERSHIP_NOT_FOUND',
    { memberships: [] },
  ]);
});
