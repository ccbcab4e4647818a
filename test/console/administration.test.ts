import { readFileSync } from 'node:fs';
import { newTenant, sharedStack } from '@hearth/platform/testing';
import type { Browser, Locator } from 'playwright-core';
import { Webhook } from 'standardwebhooks';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startReceiver } from '../support/receiver.ts';
import { hasBrowser, launchBrowser } from './browser.ts';
import { Visitor } from './visitor.ts';

const MARKUP = '<img src=x onerror=alert(1)>';

describe.skipIf(!hasBrowser)('administration', () => {
  let browser: Browser;
  let visitor: Visitor;
  let admin: Awaited<ReturnType<typeof newTenant>>['admin'];
  beforeAll(async () => {
    const [launched, tenant] = await Promise.all([launchBrowser(), newTenant()]);
    [browser, admin] = [launched, tenant.admin];
    visitor = await Visitor.open(browser);
    await visitor.signIn(tenant.credentials, '/pf/users');
  });
  afterAll(() => browser?.close());

  /** Script errors since the last look, and any markup that became an element. */
  const faults = async () => [
    ...visitor.faults.splice(0),
    ...(await visitor.page.locator('main img').all()).map(String),
  ];
  /** Opens a dialog, and waits for its form. */
  async function open(name: string, within: Locator = visitor.page.getByRole('main')) {
    await within.getByRole('button', { name, exact: true }).first().click();
    await visitor.ready(visitor.dialog.getByRole('button', { name: 'Cancel' }));
  }
  async function choose(label: string, option: string | RegExp, within = visitor.dialog) {
    await within.getByRole('combobox', { name: label }).first().click();
    await visitor.page.getByRole('option', { name: option }).first().click();
  }
  const tick = (name: string) => visitor.dialog.getByRole('checkbox', { name }).click();
  const group = (name: string) => visitor.dialog.getByRole('group', { name, exact: true });
  const tab = (name: string) => visitor.page.getByRole('tab', { name }).click();
  async function shownOnce() {
    const secret = await visitor.dialog.locator('code').innerText();
    await visitor.confirm('Done');
    expect(await visitor.page.content()).not.toContain(secret);
    return secret;
  }
  async function download(button: string) {
    const [file] = await Promise.all([visitor.page.waitForEvent('download'), visitor.press(button)]);
    return readFileSync(await file.path(), 'utf8');
  }
  async function attach(name: string, content: string) {
    await visitor.dialog
      .locator('input[type=file]')
      .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
  }

  test('a user is invited with a role made for them, and later deactivated', async () => {
    await visitor.go('/pf/roles');
    await open('Add role');
    await visitor.fill({ Name: 'Staff', Description: MARKUP });
    await visitor.dialog.getByText('Recovery housing').click();
    await tick('Recovery housing: View everything');
    await tick('Residents: Create');
    await visitor.press('Add role');
    await visitor.see('There is a role with this name.');
    await visitor.fill({ Name: 'Night desk' });
    await visitor.confirm('Add role');
    expect((await admin.get('/pf/roles')).roles.at(-1)).toEqual({
      role: 'night_desk',
      description: MARKUP,
      grants: ['rh.*.view', 'rh.residents.create'],
      is_system: false,
    });

    await visitor.go('/pf/roles/staff');
    await open('Copy to a new role');
    await visitor.fill({ Name: 'Relief staff' });
    await visitor.confirm('Copy to a new role');
    await expect.poll(() => visitor.page.getByRole('heading', { level: 1 }).textContent()).toBe('Relief staff');
    await expect.poll(() => visitor.rows()).toContainEqual(['Beds', 'Recovery housing', 'View']);

    await visitor.go('/pf/users');
    await open('Invite user');
    await visitor.fill({ Name: MARKUP, Email: 'night@example.org' });
    await choose('Roles', 'Night desk');
    await visitor.dialog.getByRole('heading').click();
    await visitor.confirm('Invite user');
    await visitor.see('They have not chosen a password.');
    await open('Deactivate');
    await visitor.confirm('Deactivate');
    await visitor.go('/pf/users');
    await expect
      .poll(() => visitor.rows())
      .toContainEqual([MARKUP, 'night@example.org', 'Night desk', 'No password', 'Deactivated']);
    expect(await faults()).toEqual([]);
  });

  test('a key is shown once, and works until it is revoked', async () => {
    await visitor.go('/pf/api-keys');
    await open('Create key');
    await visitor.fill({ Name: MARKUP });
    await visitor.dialog.getByText('Platform foundation').click();
    await tick('Sites: View');
    await visitor.press('Create key');
    const headers = { authorization: `Bearer ${await shownOnce()}` };
    const statusAt = async (path: string) => (await fetch(`${sharedStack().url}/api/v1${path}`, { headers })).status;
    await expect.poll(() => statusAt('/pf/sites')).toBe(200);
    expect(await statusAt('/pf/users')).toBe(403);

    await open('Revoke');
    await visitor.confirm('Revoke');
    await expect.poll(() => statusAt('/pf/sites')).toBe(401);
    await expect.poll(async () => (await visitor.rows())[0]?.slice(0, 2)).toEqual([MARKUP, 'Revoked']);
    expect(await faults()).toEqual([]);
  });

  test("a custom field, a rule and a layout shape the record's form", async () => {
    await visitor.go('/pf/entity-configurations/rh_residence');
    await open('Add custom field');
    await visitor.fill({ Label: `Licence ${MARKUP}`, 'Name in the API': 'licence' });
    await choose('Type', 'One choice');
    for (const [index, label] of ['State licence', 'None yet'].entries()) {
      await visitor.press('Add choice');
      await group(`Choice ${index + 1}`)
        .getByRole('textbox')
        .fill(label);
    }
    await visitor.confirm('Add custom field');

    await tab('Rules');
    await open('Add rule');
    await choose('The field', 'Licence');
    await visitor.choose('Is', 'Required');
    await choose('Field', 'Facility type', group('Condition 1'));
    await visitor.press('Add rule');
    await visitor.see('Finish or remove each condition.');
    await choose('Value', 'Recovery housing');
    await visitor.confirm('Add rule');
    await visitor.see('Facility type is Recovery housing');

    await tab('Layouts');
    await open('Add layout');
    await visitor.fill({ Name: 'Short form' });
    await choose('Arranges', 'The form that adds one');
    for (const field of ['Name', 'Facility type', 'Site', 'Licence'])
      await choose('Add a field', new RegExp(`^${field}`));
    await visitor.press('Move Field 4 up');
    await visitor.confirm('Add layout');

    await tab('Field Settings');
    await open('Edit', visitor.page.getByRole('row', { name: /^Name/ }));
    await visitor.fill({ Label: 'House name' });
    await visitor.confirm('Save');

    const { revision: _revision, ...saved } = await admin.get('/pf/entity-configurations/rh_residence');
    const placed = ['name', 'facility_type', 'custom_fields.licence', 'site_id'].map((field_name) => ({ field_name }));
    expect(saved).toEqual({
      entity_type: 'rh_residence',
      custom_fields: [
        {
          field_key: 'licence',
          field_label: `Licence ${MARKUP}`,
          field_type: 'select',
          options: [
            { value: 'state_licence', label: 'State licence' },
            { value: 'none_yet', label: 'None yet' },
          ],
        },
      ],
      field_configs: [{ field_name: 'name', field_label: 'House name' }],
      layouts: [
        {
          layout_name: 'Short form',
          view_context: 'create_form',
          is_active: true,
          sections: [{ section_name: 'Details', fields: placed }],
        },
      ],
      rules: [
        {
          field_name: 'custom_fields.licence',
          rule_type: 'required_if',
          conditions: { all: [{ field: 'facility_type', operator: 'equals', value: 'recovery_housing' }] },
        },
      ],
    });

    await visitor.go('/rh/residences');
    await open('Add residence');
    await visitor.fill({ 'House name': 'Alder' });
    await visitor.press('Add residence');
    await visitor.seeRefused(`Licence ${MARKUP}`);
    await choose('Licence', 'State licence');
    await visitor.confirm('Add residence');
    await visitor.see('State licence');
    expect(await faults()).toEqual([]);
  });

  test('a webhook is sent signed events, and one again under a new secret', async () => {
    const { url, requests, stop } = await startReceiver(() => 204);
    onTestFinished(stop);
    const verified = (secret: string) =>
      requests
        .slice(-1)
        .map(({ body, headers }) =>
          new Webhook(secret).verify(
            body,
            Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, String(value)])),
          ),
        );

    await visitor.go('/pf/endpoints');
    await open('Add webhook');
    await visitor.fill({ Name: MARKUP, Address: url, Events: 'site_created' });
    await visitor.page.getByRole('option', { name: 'pf_site_created' }).click();
    await visitor.dialog.getByRole('heading').click();
    await visitor.press('Add webhook');
    const secret = await shownOnce();
    const { site_id } = await admin.post('/pf/sites', { name: 'North', time_zone: 'UTC' });
    const sent = [{ type: 'pf_site_created', data: { payload: { site_id } } }];
    await expect.poll(() => verified(secret)).toMatchObject(sent);

    await visitor.page.getByRole('link', { name: MARKUP }).click();
    await visitor.see('HTTP 204');
    expect(await visitor.violations('main')).toEqual([]);
    await open('Rotate secret');
    await visitor.press('Rotate secret');
    const next = await shownOnce();
    await open('Send again');
    await visitor.confirm('Send again');
    await expect.poll(() => requests.length).toBe(2);
    expect(verified(next)).toMatchObject(sent);
    expect(requests[1]?.headers['webhook-id']).toBe(requests[0]?.headers['webhook-id']);
    await open('Switch off');
    await visitor.confirm('Switch off');
    await visitor.see('Switched off');
    expect(await faults()).toEqual([]);
  });

  test('the audit log is searched by event and by record, and what is found is exported', async () => {
    const sites = await Promise.all(
      [MARKUP, 'South'].map((name) => admin.post('/pf/sites', { name, time_zone: 'UTC' })),
    );
    for (const { site_id } of sites)
      await expect.poll(async () => (await admin.get(`/pf/audit-entries?record_id=${site_id}`)).total_count).toBe(1);
    const events = async () => new Set((await visitor.rows()).map(([event]) => event));

    await visitor.go('/pf/audit-entries');
    await visitor.fill({ Event: 'Site created' });
    await visitor.page.getByRole('option', { name: 'Site created' }).click();
    await expect.poll(events).toEqual(new Set(['Site created']));
    await visitor.page.getByRole('row', { name: MARKUP }).getByRole('button', { name: 'Details' }).click();
    await visitor.dialog.getByRole('link', { name: 'Find every entry about this' }).click();
    await expect.poll(async () => (await visitor.rows()).map((row) => row[3])).toEqual([MARKUP]);

    const [, ...lines] = (await download('Export')).trim().split('\r\n');
    expect(lines).toEqual([expect.stringMatching(`,pf_site_created,.*${sites[0].site_id}`)]);
    expect(await faults()).toEqual([]);
  });

  test('a document is uploaded, published, signed and shared, and a new version outdates the signature', async () => {
    await visitor.go('/pf/documents');
    await open('Add document');
    await visitor.fill({ Title: MARKUP });
    await attach('rules.txt', 'Quiet after ten.');
    await visitor.confirm('Add document');
    await open('Publish');
    await visitor.confirm('Publish');
    await open('Sign');
    await visitor.fill({ 'Type your name': MARKUP });
    await choose('I have', 'Agreed');
    await visitor.confirm('Sign');
    const signatures = async () =>
      (await visitor.rows(visitor.page.locator('table').last())).map((row) => row.slice(1, 5));
    await expect.poll(signatures).toEqual([[MARKUP, 'Agreed', '1', 'Current']]);

    await open('Get link');
    await visitor.press('Get link');
    expect(await (await fetch(await shownOnce())).text()).toBe('Quiet after ten.');
    await open('Upload version');
    await attach('rules 2.txt', 'Quiet after nine.');
    await visitor.confirm('Upload version');
    await expect.poll(signatures).toEqual([[MARKUP, 'Agreed', '1', 'Earlier version']]);
    await visitor.see('rules 2.txt');
    expect(await download('Download')).toBe('Quiet after nine.');
    expect(await faults()).toEqual([]);
  });

  test('an SLA, a flag and a setting are saved as the API words them', async () => {
    await visitor.go('/pf/sla-definitions');
    await open('Add SLA');
    await visitor.fill({ Name: 'First payment', 'What is timed, such as a stay': 'Stay', 'Time allowed': '2' });
    await choose('Unit', 'Days');
    for (const [name, event] of [
      ['Start', /^Resident admitted/],
      ['Stop 1', /^Payment received/],
    ] as const) {
      await choose('Event', event, group(name));
      await choose('For its', 'Stay', group(name));
    }
    await visitor.confirm('Add SLA');
    expect((await admin.get('/pf/sla-definitions')).sla_definitions).toMatchObject([
      {
        target_entity_type: 'stay',
        target_minutes: 2880,
        starts_on: { event: 'rh_resident_admitted', id_field: 'episode_id' },
        stops_on: [{ event: 'payment_received', id_field: 'episode_id' }],
      },
    ]);

    await visitor.go('/pf/flags');
    await open('Add flag');
    await choose('Area', 'Recovery housing');
    await choose('For', 'A share of users');
    await visitor.fill({ Name: 'Late check-in', 'Percent of users': '10' });
    await visitor.confirm('Add flag');
    expect((await admin.get('/pf/flags')).flags).toContainEqual({
      flag_key: 'rh.late_check_in',
      scope: 'organization',
      flag_type: 'percentage',
      is_enabled: false,
      percentage: 10,
    });

    const hours = async () =>
      (await admin.get('/pf/settings')).settings.find(({ key }: { key: string }) => key === 'pf.session_hours');
    await visitor.go('/pf/settings');
    await open('Edit', visitor.page.getByRole('row', { name: (await hours()).description }));
    await visitor.dialog.getByRole('textbox').fill('8');
    await visitor.confirm('Save');
    expect((await hours()).value).toBe(8);
    expect(await faults()).toEqual([]);
  });
});
