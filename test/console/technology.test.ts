import { newTenant } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { hasBrowser, launchBrowser } from './browser.ts';
import { Visitor } from './visitor.ts';

test.skipIf(!hasBrowser)('someone asks IT for help, and enters a figure that is off target', async () => {
  const { admin, credentials } = await newTenant();
  const { scorecard_id } = await admin.post('/lo/scorecards', { name: 'Desk', period: 'week' });
  await admin.post('/lo/metrics', {
    scorecard_id,
    name: 'Tours',
    owner_user_id: admin.userId,
    direction: 'at_least',
    target: 4,
  });
  await using browser = await launchBrowser();
  await using visitor = await Visitor.open(browser);
  await visitor.signIn(credentials);

  await visitor.go('/it/my-tickets');
  await visitor.press('Ask for help');
  await visitor.fill({ Subject: 'No <b>sound</b>' });
  await visitor.choose('Category', 'Hardware');
  await visitor.confirm('Send');
  await visitor.page.getByRole('heading', { name: 'TKT-000001 No <b>sound</b>' }).waitFor();

  await visitor.go(`/lo/scorecards/${scorecard_id}`);
  await visitor.press('Enter figure');
  await visitor.fill({ Value: '3' });
  await visitor.confirm('Enter figure');
  await visitor.page.getByRole('cell', { name: /3\s*, off target/ }).waitFor();
  expect((await admin.get('/lo/issues')).issues).toMatchObject([
    { title: expect.stringContaining('Tours is off target') },
  ]);
});
