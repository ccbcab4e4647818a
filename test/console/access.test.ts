import { randomUUID } from 'node:crypto';
import { newTenant, sharedStack } from '@hearth/platform/testing';
import { TOTP } from 'otpauth';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { mailedToken } from '../support/mail.ts';
import { hasBrowser, launchBrowser } from './browser.ts';
import { startIdentityProvider } from './identity-provider.ts';
import { Visitor } from './visitor.ts';

describe.skipIf(!hasBrowser)('getting in', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  const sessionOf = ({ page }: Visitor) => page.evaluate(() => JSON.parse(localStorage.getItem('hearth.session')));

  async function signOut(visitor: Visitor) {
    await visitor.press('Account');
    await visitor.page.getByRole('menuitem', { name: 'Sign out' }).click();
    await visitor.page.getByRole('heading', { name: 'Sign in' }).waitFor();
  }

  async function invited(tenant, email: string) {
    await tenant.admin.post('/pf/invitations', { email, name: 'Robin Ashgrove', roles: ['staff'] });
    return mailedToken(email, '/accept-invitation');
  }

  test('an invited user chooses a password, turns on codes, resets the password, is asked for a code, and turns them off', async () => {
    const tenant = await newTenant();
    const { organization } = tenant.credentials;
    const email = `${randomUUID()}@test.example`;
    await using visitor = await Visitor.open(browser, 'phone');
    const { page } = visitor;
    await page.goto(`/accept-invitation#${await invited(tenant, email)}`);
    await visitor.fill({ Password: 'a first long password' });
    await visitor.press('Accept invitation');
    await visitor.see('No residences yet');

    await visitor.go('/account');
    await visitor.press('Set up codes');
    await visitor.fill({ 'Current password': 'not my password' });
    await visitor.press('Continue');
    await visitor.see('These sign-in details are not right.');
    await visitor.fill({ 'Current password': 'a first long password' });
    await visitor.press('Continue');
    await visitor.fill({ Code: new TOTP({ secret: await visitor.dialog.locator('code').textContent() }).generate() });
    expect(await visitor.violations()).toEqual([]);
    await visitor.press('Turn on');
    const [recoveryCode, nextCode] = (await visitor.dialog.locator('pre').textContent()).split('\n');
    await visitor.confirm('Done');
    await signOut(visitor);
    expect(await visitor.violations()).toEqual([]);

    await page.getByRole('link', { name: 'Forgot your password?' }).click();
    await visitor.see('We will mail you');
    await visitor.fill({ Organization: organization, Email: email });
    await visitor.press('Send the link');
    await page.goto(`/reset-password#${await mailedToken(email, '/reset-password')}`);
    await visitor.fill({ Password: 'a second long password' });
    await visitor.press('Change password');
    await page.getByRole('heading', { name: 'Sign in' }).waitFor();
    await visitor.fill({ Organization: organization, Email: email, Password: 'a second long password' });
    await visitor.press('Sign in');
    await visitor.fill({ Code: recoveryCode });
    await visitor.press('Sign in');
    await visitor.see('No residences yet');

    await visitor.go('/account');
    await visitor.press('Turn off codes');
    await visitor.fill({ 'Current password': 'a second long password', Code: nextCode });
    await visitor.confirm('Turn off codes');
    await visitor.press('Change password');
    await visitor.fill({ 'Current password': 'a second long password', 'New password': 'a third long password' });
    await visitor.confirm('Change password');
    await signOut(visitor);
    await visitor.signIn(
      { organization, email, password: 'a third long password' },
      '/pf/notifications?tab=preferences',
    );

    const byMail = () => page.getByRole('checkbox', { name: /: email$/ }).first();
    const wasOn = await byMail().isChecked();
    await Promise.all([page.waitForResponse(/notification-preferences\/./), byMail().click()]);
    await page.reload();
    expect([await byMail().isChecked(), visitor.faults]).toEqual([!wasOn, []]);
  });

  test('two tabs renew a refused token once between them, and signing out ends it in both', async () => {
    const { credentials } = await newTenant();
    await using first = await Visitor.open(browser);
    await first.signIn(credentials);
    const second = new Visitor(await first.page.context().newPage(), sharedStack());
    await second.page.goto('/account');
    await second.see('Linked organizations');
    let refreshes = 0;
    first.page
      .context()
      .on('request', (request) => (refreshes += Number(request.url().endsWith('/session-refreshes'))));

    const before = await sessionOf(first);
    await first.page.evaluate((session) => localStorage.setItem('hearth.session', JSON.stringify(session)), {
      ...before,
      access_token: 'expired',
    });
    await Promise.all([first.go('/rh/residents'), second.go('/rh/episodes')]);
    await Promise.all([first.see('Nothing here yet'), second.see('Nothing here yet')]);
    const { refresh_token } = await sessionOf(second);
    expect([refreshes, refresh_token === before.refresh_token]).toEqual([1, false]);

    await signOut(second);
    await first.page.getByRole('heading', { name: 'Sign in' }).waitFor();
    const reuse = await first.page.request.post('/api/v1/pf/session-refreshes', { data: { refresh_token } });
    expect(reuse.status()).toBe(401);
  });

  test('a user links a second organization, and sees only its records after switching', async () => {
    const [home, other] = await Promise.all([newTenant(), newTenant()]);
    const password = 'a password of my own';
    const [here, there] = await Promise.all(
      [home, other].map(async (tenant, index) => {
        const email = `${randomUUID()}@test.example`;
        await tenant.admin.post('/pf/invitation-acceptances', { token: await invited(tenant, email), password });
        await tenant.admin.post('/rh/residences', { name: `House ${index}`, facility_type: 'recovery_housing' });
        return { organization: tenant.credentials.organization, email, password };
      }),
    );
    await using visitor = await Visitor.open(browser);
    await visitor.signIn(here);
    await visitor.see('House 0');
    await visitor.go('/account');
    await visitor.press('Link an organization');
    await visitor.fill({ Organization: there.organization, Email: there.email, 'Your password there': password });
    await visitor.confirm('Link an organization');
    await visitor.press('Organization: Test provider');
    await visitor.page.getByRole('menuitem', { name: 'Test provider' }).click();
    await visitor.see('House 1');
    expect(await visitor.page.getByText('House 0').count()).toBe(0);

    await visitor.go('/account');
    await visitor.press('Unlink');
    await visitor.confirm('Unlink');
    await visitor.see('None is linked');
  });

  test('single sign-on comes back to the page that was asked for', async () => {
    const { admin, credentials } = await newTenant();
    await using provider = await startIdentityProvider('hearth', credentials.email);
    await admin.call('PUT', '/pf/identity-provider', {
      issuer: provider.issuer,
      client_id: 'hearth',
      client_secret: 'shared',
    });
    await using visitor = await Visitor.open(browser);
    await visitor.page.goto('/rh/residents');
    await visitor.fill({ Organization: credentials.organization });
    await visitor.press('Use single sign-on');
    await visitor.page.getByRole('heading', { name: 'Residents' }).waitFor();
    expect(new URL(visitor.page.url()).pathname).toBe('/rh/residents');
  });
});
