import { readFileSync } from 'node:fs';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { newBooks } from '../support/finance.ts';
import { hasBrowser, launchBrowser } from './browser.ts';
import { Visitor } from './visitor.ts';

describe.skipIf(!hasBrowser)('finance', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  test("an accountant approves a bill, exports the statement, follows its figure back to the bill, and matches the bank's file", async () => {
    const books = await newBooks();
    const { controller, accounts, tenant } = books;
    const { vendor_id } = await controller.post('/fa/vendors', { name: 'Mesa Power' });
    const { bill_id } = await controller.post('/fa/bills', {
      vendor_id,
      bill_number: 'P-1',
      bill_date: '2025-03-01',
      lines: [{ account_id: accounts.utilities, amount: 210.4 }],
    });
    await books.enter('2025-03-02', 60, 'cash', 'service_revenue');
    await using visitor = await Visitor.open(browser);
    const { page } = visitor;
    await visitor.signIn(tenant.credentials);

    await visitor.go(`/fa/bills/${bill_id}`);
    await visitor.press('Approve');
    await visitor.confirm('Approve');
    await visitor.go('/fa/income-statement?from_date=2025-03-01&to_date=2025-03-31');
    const [download] = await Promise.all([page.waitForEvent('download'), visitor.press('Export')]);
    expect(
      readFileSync(await download.path(), 'utf8')
        .trim()
        .split('\r\n')
        .slice(-3),
    ).toEqual(['Expenses,5100,Utilities,210.4', 'Expenses,,Total,210.4', ',,Net income,-150.4']);
    for (const name of ['5100 Utilities', 'JE-000002', 'Vendor bill approved'])
      await page.getByRole('link', { name }).click();
    await expect.poll(() => page.getByRole('heading', { level: 1 }).textContent()).toBe('Bill P-1');

    await visitor.go('/fa/bank-statements');
    await visitor.press('Import statement');
    await visitor.choose('Bank account', '1000 Cash');
    await visitor.fill({ 'Opening balance': '0', 'Closing balance': '60' });
    await page.locator('input[type=file]').setInputFiles({
      name: 'march.csv',
      mimeType: 'text/csv',
      buffer: Buffer.from('Date,Amount\n2025-03-20,60.00\n'),
    });
    await visitor.confirm('Import statement');
    await visitor.press('Match');
    await (await visitor.field('Entries')).press('ArrowDown');
    await page.getByRole('option', { name: 'JE-000001, Mar 2, 2025, $60.00' }).click();
    await page.keyboard.press('Tab');
    await visitor.confirm('Match');
    await visitor.press('Reconcile');
    await visitor.confirm('Reconcile');
    expect([(await controller.get('/fa/bank-statements')).statements[0].status, visitor.faults]).toEqual([
      'reconciled',
      [],
    ]);
  });
});
