import { newTenant } from '@hearth/platform/testing';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { admitSomeone, monthly } from '../support/housing.ts';
import { hasBrowser, launchBrowser } from './browser.ts';
import { Visitor } from './visitor.ts';

describe.skipIf(!hasBrowser)('the shell', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  async function userWith(role: string) {
    const { admin, credentials } = await newTenant();
    const account = { email: `${role}@test.example`, password: credentials.password };
    await admin.post('/pf/users', { ...account, name: 'Robin Ashgrove', roles: [role] });
    return { admin, credentials: { ...credentials, ...account } };
  }

  test("a house manager's first page takes under 250 kB of script, and it and the inbox follow an admission", async ({
    annotate,
  }) => {
    const { admin, credentials } = await userWith('house_manager');
    await using visitor = await Visitor.open(browser);
    const { page } = visitor;
    await visitor.signIn(credentials);
    await visitor.see('No residences yet');
    const files = await page.evaluate(() =>
      performance.getEntriesByType('resource').map(({ name, encodedBodySize }) => [name, encodedBodySize]),
    );
    const kilobytes = (type: string) =>
      files.filter(([name]) => name.endsWith(type)).reduce((sum, [, bytes]) => sum + bytes / 1000, 0);
    await annotate(['.js', '.css', '.woff2'].map((type) => `${type} ${Math.round(kilobytes(type))} kB`).join(', '));
    expect(kilobytes('.js')).toBeGreaterThan(100);
    expect(kilobytes('.js')).toBeLessThan(250);

    const { episode_id } = await admitSomeone(admin, monthly(300, new Date().toISOString().slice(0, 10)));
    await visitor.see('Perpetua Testerly');
    await visitor.press('Notifications, 1 unread');
    await visitor.see('A resident was admitted');
    expect(await visitor.violations()).toEqual([]);
    await page.getByRole('button', { name: 'A resident was admitted' }).click();
    await page.waitForURL(`/rh/episodes/${episode_id}`);
    await page.getByRole('button', { name: 'Notifications, 0 unread' }).waitFor();
    expect(visitor.faults).toEqual([]);
  });

  test('staff on a phone are offered only what their role allows', async () => {
    const { credentials } = await userWith('staff');
    await using visitor = await Visitor.open(browser, 'phone');
    const { page } = visitor;
    await visitor.signIn(credentials, '/fa/trial-balance');
    await visitor.see('Your role does not include this page');

    await visitor.press('Menu');
    await visitor.dialog.getByRole('button', { name: /^Area/ }).click();
    await page.getByRole('menuitem', { name: 'Housing' }).waitFor();
    expect(await page.getByRole('menuitem', { name: 'Operations' }).count()).toBe(0);
    expect(await page.getByRole('menuitem', { name: 'Finance' }).getAttribute('href')).toBe('/fa/my-expenses');
    await page.getByRole('menuitem', { name: 'Housing' }).click();
    await visitor.see('No residences yet');
    await visitor.settled();
    expect(
      await page
        .getByRole('main')
        .getByRole('button', { name: /Admit|Add/ })
        .count(),
    ).toBe(0);
  });
});
