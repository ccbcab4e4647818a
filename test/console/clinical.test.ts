import { expect, test } from 'vitest';
import { newClinic } from '../support/clinic.ts';
import { hasBrowser, launchBrowser } from './browser.ts';
import { Visitor } from './visitor.ts';

test.skipIf(!hasBrowser)(
  'a chart shows a protected diagnosis until its consent is revoked, and scores a GAD-7',
  async () => {
    const { tenant, admin, register, consent } = await newClinic();
    const chart_id = await register('Ann');
    await consent(chart_id);
    await admin.post('/cl/problems', { chart_id, icd10_code: 'F10.20', description: '<b>Dependence</b>' });
    await using browser = await launchBrowser();
    await using visitor = await Visitor.open(browser);
    const tab = (name) => visitor.page.getByRole('tab', { name }).click();
    await visitor.signIn(tenant.credentials);
    await visitor.go(`/cl/charts/${chart_id}`);
    await visitor.see('<b>Dependence</b>');

    await tab('Assessments');
    await visitor.press('Score GAD-7');
    for (let item = 1; item <= 7; item++)
      await visitor.dialog.getByLabel(`${item}. `).selectOption(item === 1 ? '0' : '2');
    await visitor.confirm('Score GAD-7');
    await visitor.see('12');

    await tab('Consent');
    await visitor.press('Revoke');
    await visitor.confirm('Revoke');
    await tab('Overview');
    await visitor.see('No problems listed');
    expect(visitor.faults).toEqual([]);
  },
);
