import { readFileSync } from 'node:fs';
import { newTenant } from '@hearth/platform/testing';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { hasBrowser, launchBrowser } from './browser.ts';
import { Visitor } from './visitor.ts';

const MARKUP = '<img src=x onerror=alert(1)>';

describe.skipIf(!hasBrowser)('housing and money', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  test.each(['desktop', 'phone'] as const)(
    'on a %s, a resident is admitted, pays and is discharged',
    async (screen) => {
      const { admin, credentials } = await newTenant();
      const { residence_id } = await admin.post('/rh/residences', {
        name: '<b>Alder</b>',
        facility_type: 'recovery_housing',
      });
      await admin.post(`/rh/residences/${residence_id}/beds`, { label: '1A' });
      await using visitor = await Visitor.open(browser, screen);
      const { page } = visitor;
      await visitor.signIn(credentials);

      await visitor.press('Add resident');
      await visitor.fill({ 'First name': '=Ida', 'Last name': MARKUP, 'Date of birth': '1990-02-03' });
      await visitor.confirm('Add resident');
      await visitor.press('Admit');
      await visitor.choose('Bed', '<b>Alder</b> 1A');
      await visitor.fill({ 'Admission date': '2026-03-31', 'Start date': '2026-03-31' });
      await visitor.press('Admit');
      await visitor.seeRefused('Amount');
      await visitor.fill({ Amount: '900', 'Due day of month': '32' });
      await visitor.press('Admit');
      await visitor.see('This must be <= 31.');
      await visitor.seeRefused('Due day of month');
      expect(await visitor.violations()).toEqual([]);
      await visitor.fill({ 'Due day of month': '' });
      await visitor.confirm('Admit');
      await expect.poll(() => page.getByRole('heading', { level: 1 }).textContent()).toBe(`=Ida ${MARKUP}`);

      await visitor.press('Take payment');
      await visitor.fill({ Amount: '100.05', 'Payment date': '2026-04-01' });
      await visitor.choose('Method', 'Cash');
      await visitor.confirm('Take payment');

      await visitor.press('Discharge');
      await visitor.fill({ 'Discharge date': '2026-03-30' });
      await visitor.choose('Discharge type', 'Planned');
      await visitor.press('Discharge');
      await visitor.seeRefused('Discharge date');
      await visitor.fill({ 'Discharge date': '2026-04-10' });
      await visitor.confirm('Discharge');

      // Ten of the period's thirty days are charged, which is 300.00.
      await expect
        .poll(async () => (await admin.get('/fa/reports/trial-balance')).total_debit, { timeout: 20_000 })
        .toBe(300);
      await page.getByRole('tab', { name: 'Statement' }).click();
      await visitor.see('$199.95');
      await expect
        .poll(() => page.getByRole('navigation', { name: 'Breadcrumb' }).getByRole('listitem').allTextContents())
        .toEqual(['Housing', 'Stays', `=Ida ${MARKUP}`, 'Statement'].slice(screen === 'phone' ? 2 : 0));

      await visitor.go('/fa/trial-balance');
      await expect
        .poll(() => visitor.rows())
        .toEqual([
          ['1000 Cash', 'Asset', '$100.05', '—'],
          ['1100 Resident receivables', 'Asset', '$199.95', '—'],
          ['4000 Rent revenue', 'Revenue', '—', '$300.00'],
          ['Total', '', '$300.00', '$300.00'],
        ]);

      await visitor.go('/rh/episodes');
      const [download] = await Promise.all([page.waitForEvent('download'), visitor.press('Export')]);
      expect(readFileSync(await download.path(), 'utf8').split('\r\n')[1]).toBe(
        `"'=Ida ${MARKUP}","<b>Alder</b> 1A","Discharged","2026-03-31","2026-04-10",900,"Monthly"`,
      );
      expect(await page.locator('main img, main b').count()).toBe(0);
      expect(visitor.faults).toEqual([]);
    },
  );
});
