import { eventually, newTenant } from '@hearth/platform/testing';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { sentMail } from '../support/mail.ts';
import { hasBrowser, launchBrowser } from './browser.ts';
import { Visitor } from './visitor.ts';

const MARKUP = '<img src=x onerror=alert(1)>';

describe.skipIf(!hasBrowser)('automation', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  test('a rule grows into a workflow, which is backtested, runs, and is approved', async () => {
    const tenant = await newTenant();
    const { admin, credentials } = tenant;
    const colleague = await tenant.as('org_admin');
    await admin.post('/fw/approval-chains', {
      name: 'Board',
      steps: [{ name: 'A', approvers: { roles: ['org_admin'] }, mode: 'any' }],
    });
    await admin.post('/pf/sites', { name: 'Earlier', time_zone: 'UTC' });
    await using visitor = await Visitor.open(browser);
    const { page } = visitor;
    const follow = (name: string | RegExp) => page.getByRole('link', { name }).first().click();
    await visitor.signIn(credentials);

    await visitor.go('/fw/workflows');
    await follow('Create automation');
    await follow('Write a rule');
    await visitor.fill({ Name: MARKUP, Message: 'A new site', 'When this happens': 'pf_site_created' });
    await page.keyboard.press('Tab');
    await visitor.press('Add a test');
    await visitor.fill({ Value: 'UTC', Field: 'timezone' });
    await visitor.choose('People', 'Test administrator');
    await page.keyboard.press('Tab');
    await visitor.press('Switch on');
    await visitor.see('did you mean time_zone?');
    await visitor.fill({ Field: 'time_zone' });
    await page.keyboard.press('Escape');
    await visitor.press('Switch on');

    await follow(/^Edit$/);
    await visitor.press('Add step');
    await page.getByRole('menuitem', { name: 'Approval' }).click();
    await visitor.choose('Chain', 'Board');
    await visitor.fill({ Title: 'Site in {{ trigger.time_zone }}' });
    await visitor.press('Backtest');
    await visitor.see('1 approved');
    await visitor.dismiss();
    await visitor.press('Save and switch on');
    await visitor.see('Version in use');

    await colleague.post('/pf/sites', { name: 'Later', time_zone: 'UTC' });
    await follow('My approvals, 1 waiting');
    await visitor.see('Site in UTC');
    await visitor.press('Approve');
    await visitor.confirm('Approve');
    await visitor.go(`/fw/executions/${(await admin.get('/fw/executions')).executions[0].execution_id}`);
    await page.getByRole('button', { name: 'Approval Approved' }).click();
    await visitor.see('"title": "Site in UTC"');
    expect([await page.getByRole('heading', { level: 1 }).innerText(), await visitor.violations()]).toEqual([
      MARKUP,
      [],
    ]);
  });

  test('a form is built, and someone without an account hands it in on a phone', async () => {
    const { admin, credentials, id } = await newTenant();
    await using builder = await Visitor.open(browser);
    await builder.signIn(credentials);
    await builder.go('/fw/forms/new');
    await builder.fill({ Name: 'Enquiry', Question: 'Your town' });
    await builder.press('Save and publish');
    await builder.press('Change');
    await (await builder.field('Open to the public')).check();
    await builder.confirm('Change');
    const address = await builder.page.getByRole('link', { name: 'this link' }).getAttribute('href');

    await using stranger = await Visitor.open(browser, 'phone');
    await stranger.page.goto(new URL(address, builder.page.url()).href);
    const email = `${id}@public.example`;
    await stranger.fill({ 'Your town': MARKUP, 'Your e-mail address': email });
    await stranger.press('Send me a code');
    await stranger.fill({ Code: await eventually(async () => /\d{6}/.exec((await sentMail(email))[0].text)[0]) });
    await stranger.press('Hand in');
    await stranger.see('Thank you');
    const [{ submission_id }] = (await admin.get('/fw/submissions')).submissions;
    expect((await admin.get(`/fw/submissions/${submission_id}/answers`)).answers).toEqual({ your_town: MARKUP });
  });
});
