import { newTenant } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { hasBrowser, launchBrowser } from './browser.ts';
import { Visitor } from './visitor.ts';

test.skipIf(!hasBrowser)('a visitor who is not signed in makes an enquiry from a phone', async () => {
  const { admin, id } = await newTenant();
  const { web_form_id } = await admin.post('/ce/web-forms', { name: 'Ask <b>us</b>' });
  await using browser = await launchBrowser();
  await using visitor = await Visitor.open(browser, 'phone');
  await visitor.page.goto(`${admin.origin}/enquire/${id}/${web_form_id}?utm_source=leaflet`);
  await visitor.see('Ask <b>us</b>');
  await visitor.fill({ 'First name': 'Jory', 'Last name': 'Pellerin', Phone: '555-010-7788' });
  await visitor.press('Send');
  await visitor.see('Thank you. We have your enquiry, and will be in touch.');
  expect((await admin.get('/ce/enquiries')).enquiries).toMatchObject([
    { phone: '555-010-7788', utm_source: 'leaflet' },
  ]);
});
