import { newTenant } from '@hearth/platform/testing';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { hasBrowser, launchBrowser } from './browser.ts';
import { Visitor } from './visitor.ts';

const person = (number: number) => ({
  first_name: 'Ada',
  last_name: `Vale ${String(number).padStart(2, '0')}`,
  date_of_birth: `${2000 - number}-01-01`,
});

describe.skipIf(!hasBrowser)('building blocks', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  test('a list pages, sorts across its pages and searches, and the palette finds a record', async () => {
    const { admin, credentials } = await newTenant();
    await Promise.all(Array.from({ length: 27 }, (_, index) => admin.post('/rh/residents', person(index + 1))));
    await using visitor = await Visitor.open(browser);
    const { page } = visitor;
    const names = () => expect.poll(() => page.locator('tbody td:first-child').allTextContents(), { timeout: 10_000 });
    await visitor.signIn(credentials, '/rh/residents');

    await visitor.press('next page');
    await names().toEqual(['Ada Vale 26', 'Ada Vale 27']);
    await visitor.press('Date of birth');
    await names().toHaveLength(25);
    await visitor.press('next page');
    await names().toEqual(['Ada Vale 02', 'Ada Vale 01']);
    await visitor.fill({ 'Search this list': '13' });
    await names().toEqual(['Ada Vale 13']);
    await visitor.fill({ 'Search this list': 'nobody' });
    await visitor.see('Nothing matches');

    await page.keyboard.press('Control+K');
    await visitor.dialog.getByRole('textbox').fill('21');
    await visitor.dialog.getByText('Ada Vale 21').click();
    await page.getByRole('heading', { name: 'Ada Vale 21' }).waitFor();
    expect(visitor.faults).toEqual([]);
  });

  test('a write whose answer is lost happens once, and an edit of a changed record is refused', async () => {
    const { admin, credentials } = await newTenant();
    await using visitor = await Visitor.open(browser);
    await visitor.signIn(credentials, '/rh/residents');

    await visitor.press('Add resident');
    await visitor.fill({ 'First name': 'Ada', 'Last name': 'Vale', 'Date of birth': '1990-02-03' });
    await visitor.page.route('**/api/v1/rh/residents', (route) => route.fetch().then(() => route.abort()), {
      times: 1,
    });
    await visitor.press('Add resident');
    await visitor.see('Hearth did not answer');
    await visitor.confirm('Add resident');
    const { residents } = await admin.get('/rh/residents');
    expect(residents).toHaveLength(1);

    const path = `/rh/residents/${residents[0].resident_profile_id}`;
    await visitor.press('Edit');
    await visitor.fill({ 'Last name': 'Mine' });
    await admin.call('PATCH', path, { last_name: 'Theirs' });
    await visitor.press('Save');
    await visitor.dialog.getByRole('alert').waitFor();
    expect((await admin.get(path)).last_name).toBe('Theirs');
  });
});
