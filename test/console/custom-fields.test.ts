import { eventually, newTenant } from '@hearth/platform/testing';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { hasBrowser, launchBrowser } from './browser.ts';
import { Visitor } from './visitor.ts';

const entity_type = 'rh_resident';
const named = (...names: string[]) => names.map((field_name) => ({ field_name }));
const byCourt = { field: 'custom_fields.source', operator: 'equals', value: 'court' };

describe.skipIf(!hasBrowser)("an organization's own fields", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  test('its layouts and conditions shape the form, the record and the list, and an edit shows in the history', async () => {
    const { admin, credentials } = await newTenant();
    const options = [
      { value: 'self', label: 'Came alone' },
      { value: 'court', label: '<i>Court</i>' },
    ];
    await admin.post('/pf/custom-fields', {
      entity_type,
      field_key: 'source',
      field_label: 'Referred by',
      field_type: 'select',
      options,
      default_value: 'self',
    });
    await admin.post('/pf/custom-fields', {
      entity_type,
      field_key: 'docket',
      field_label: 'Docket',
      field_type: 'text',
      validation_rules: { pattern: '^D-\\d+$' },
    });
    await admin.call('PATCH', `/pf/entity-configurations/${entity_type}`, {
      field_configs: [{ field_name: 'phone', field_label: 'Mobile' }],
      rules: ['show_if', 'required_if'].map((rule_type) => ({
        field_name: 'custom_fields.docket',
        rule_type,
        conditions: byCourt,
      })),
      layouts: [
        {
          layout_name: 'Intake',
          view_context: 'create_form',
          sections: [
            { section_name: 'Person', columns: 2, fields: named('last_name', 'first_name', 'phone', 'date_of_birth') },
            {
              section_name: 'Referral',
              is_collapsible: true,
              fields: named('custom_fields.source', 'custom_fields.docket'),
            },
          ],
        },
        {
          layout_name: 'Short',
          view_context: 'list',
          sections: [{ section_name: 'Columns', fields: named('phone', 'custom_fields.source') }],
        },
      ],
    });
    // Housing hears of the configuration by an event.
    await eventually(() => admin.get(`/rh/residents?custom_fields=${encodeURIComponent('{"docket":"D-1"}')}`));
    await admin.post('/rh/residents', { first_name: 'Bo', last_name: 'Other', date_of_birth: '1980-01-01' });

    await using visitor = await Visitor.open(browser);
    const { page } = visitor;
    await visitor.signIn(credentials, '/rh/residents');
    await visitor.press('Add resident');
    const labels = () =>
      expect.poll(() => visitor.dialog.locator('legend, summary, label').allTextContents(), { timeout: 10_000 });
    const always = ['Person', 'Last name *', 'First name *', 'Mobile', 'Date of birth *', 'Referral', 'Referred by'];
    await labels().toEqual(always);
    expect(await (await visitor.field('Referred by')).inputValue()).toBe('Came alone');
    await visitor.choose('Referred by', '<i>Court</i>');
    await labels().toEqual([...always, 'Docket *']);
    await visitor.fill({ 'First name': 'Ada', 'Last name': 'Vale', 'Date of birth': '1990-02-03', Docket: '17' });
    await visitor.press('Add resident');
    await visitor.see('This is not in the expected form.');
    expect(await visitor.violations()).toEqual([]);
    await visitor.fill({ Docket: 'D-17' });
    await visitor.confirm('Add resident');

    await visitor.see('D-17');
    await visitor.press('Edit fields');
    await visitor.fill({ Docket: 'D-18' });
    await visitor.confirm('Save');
    expect((await admin.get(new URL(page.url()).pathname)).custom_fields).toEqual({ source: 'court', docket: 'D-18' });
    await page.getByRole('tab', { name: 'History' }).click();
    await expect
      .poll(() => page.locator('.mantine-Timeline-item').allTextContents(), { timeout: 10_000 })
      .toContainEqual(expect.stringMatching(/^Record changedDocket.* · Test administrator$/));

    await visitor.go('/rh/residents');
    await visitor.choose('Referred by', '<i>Court</i>');
    await expect.poll(() => visitor.rows(), { timeout: 10_000 }).toEqual([['Ada Vale', '—', '<i>Court</i>']]);
    expect(await page.getByRole('columnheader').allTextContents()).toEqual(['Name', 'Mobile', 'Referred by']);
    expect(visitor.faults).toEqual([]);
  });
});
