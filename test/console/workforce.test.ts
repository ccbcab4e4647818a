import { eventually, newTenant } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { inDays } from '../support/workforce.ts';
import { hasBrowser, launchBrowser } from './browser.ts';
import { Visitor } from './visitor.ts';

test.skipIf(!hasBrowser)('someone is hired, and reads the policy that they are given', async () => {
  const { admin, credentials } = await newTenant();
  await admin.post('/hr/positions', { title: 'Director', department: 'Office' });
  const policy = {
    title: 'Keys',
    category: 'safety',
    audience: 'everyone',
    text: 'Lock <b>up</b>',
    effective_date: inDays(0),
  };
  await admin.post(`/gr/policies/${(await admin.post('/gr/policies', policy)).policy_id}/approve`);
  await using browser = await launchBrowser();
  await using visitor = await Visitor.open(browser, 'desktop');
  await visitor.signIn(credentials, '/hr/employees');
  await visitor.press('Hire');
  await visitor.fill({ 'First name': 'Wren', 'Last name': 'Testerly' });
  await visitor.choose('Position', 'Director');
  await visitor.choose('Their user', 'Test administrator');
  await visitor.confirm('Hire');
  await visitor.see('EMP-000001');

  await eventually(async () => expect((await admin.get('/gr/my/acknowledgments')).total_count).toBe(1));
  await visitor.go('/gr/my-duties');
  await visitor.press('Read');
  await visitor.see('Lock <b>up</b>');
  await visitor.confirm('I have read this');
  await visitor.see('Acknowledged');
});
