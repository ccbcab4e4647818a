import { readFileSync } from 'node:fs';
import { newTenant } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { startPlanningCenter } from '../sync/vendor.ts';
import { hasBrowser, launchBrowser } from './browser.ts';
import { Visitor } from './visitor.ts';

const FILE = 'Who,Born,Shirt <b>size</b>\nAl Ames,03/04/1990,L\nBo Bell,soon,M\n';

test.skipIf(!hasBrowser)('a file is mapped, previewed and imported, and a sync is followed on its graph', async () => {
  const { admin, credentials } = await newTenant();
  await using browser = await launchBrowser();
  await using visitor = await Visitor.open(browser);
  const { page } = visitor;
  const picture = (name) =>
    process.env.HEARTH_SCREENSHOTS &&
    page.screenshot({ path: `${process.env.HEARTH_SCREENSHOTS}/${name}.png`, fullPage: true });
  await visitor.signIn(credentials, '/sync/new-import');
  await page
    .locator('input[type=file]')
    .setInputFiles({ name: 'roster.csv', mimeType: 'text/csv', buffer: Buffer.from(FILE) });
  await visitor.see('The file has no column for first_name and last_name, or full_name');
  await page.getByLabel('Field for Who').selectOption('full_name');
  await visitor.see('could be either way round');
  await visitor.choose('Date order', 'Day first');
  await page.getByLabel('Field for Shirt <b>size</b>').selectOption({ label: 'New custom field (text)' });
  await visitor.see('1 of 2 rows would be rejected');
  await visitor.see('Apr 3, 1990');
  await visitor.settled();
  await picture('wizard');
  expect(await visitor.violations()).toEqual([]);
  await visitor.press('Import 1 row');

  const [download] = await Promise.all([page.waitForEvent('download'), visitor.press('Download rows to mend')]);
  expect(readFileSync(await download.path(), 'utf8')).toContain('Bo Bell,soon,M');
  expect((await admin.get('/rh/residents')).residents).toMatchObject([
    { last_name: 'Ames', date_of_birth: '1990-04-03', custom_fields: { shirt_b_size_b: 'L' } },
  ]);

  await using vendor = await startPlanningCenter();
  vendor.put('Person', '10', { first_name: 'Nameless' });
  vendor.before = ({ pathname }) => (pathname.endsWith('/groups') ? [403, {}] : undefined);
  const { connection_id } = await admin.post('/sync/connections', {
    name: 'Church',
    adapter: 'planning_center',
    base_url: vendor.url,
    credentials: { type: 'personal_access_token', application_id: 'app', secret: 'mistyped' },
  });
  await visitor.go(`/sync/connections/${connection_id}`);
  await visitor.press('Edit');
  await visitor.choose('Type', 'Personal access token');
  await visitor.fill({ 'Application id': 'app', Secret: 'secret' });
  await picture('connection');
  await visitor.confirm('Save');
  await visitor.press('Sync now');
  await visitor.confirm('Sync now');
  await visitor.see('last_name is required');
  const graph = page.getByRole('group', { name: 'Entities and what they depend on' });
  await picture('run');
  await expect
    .poll(() => graph.innerText())
    .toMatch(/People\s+Completed\s+1 of 1\s+1 rejected.*Groups\s+Failed.*Events\s+Blocked/s);
  await expect.poll(() => graph.locator('.react-flow__edge').count()).toBe(4);
  expect(visitor.faults).toEqual([]);
});
