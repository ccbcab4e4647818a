import { expect, test } from 'vitest';
import { openOffice, remittance } from '../practice/office.ts';
import { hasBrowser, launchBrowser } from './browser.ts';
import { Visitor } from './visitor.ts';

test.skipIf(!hasBrowser)(
  "a biller downloads a batch, marks it sent, uploads the payer's answer and takes the copay",
  async () => {
    await using browser = await launchBrowser();
    await using visitor = await Visitor.open(browser);
    const office = await openOffice();
    await office.visit(await office.patient('Ada'), 1, 45);
    const [{ claim_id }] = await office.claimAll();
    await visitor.signIn(office.tenant.credentials);

    await visitor.go('/pm/batches');
    await visitor.press('Batch ready claims');
    await visitor.choose('Payer', 'Canyon Health');
    await visitor.confirm('Batch ready claims');
    const [file] = await Promise.all([visitor.page.waitForEvent('download'), visitor.press('Download')]);
    expect(file.suggestedFilename()).toBe('BATCH-000001.837p');
    await visitor.press('Mark as sent');
    await visitor.confirm('Mark as sent');

    await visitor.go('/pm/remittances');
    await visitor.press("Upload a payer's file");
    const buffer = Buffer.from(remittance('EFT1', 130, 'CLP*CLM-000001*1*150*130', 'CAS*PR*3*20'));
    await visitor.page.locator('input[type=file]').setInputFiles({ name: 'era.835', mimeType: 'text/plain', buffer });
    await visitor.press("Upload a payer's file");
    await visitor.see('Not matched');

    await visitor.go(`/pm/claims/${claim_id}`);
    await visitor.press('Take payment');
    await visitor.choose('Method', 'Card');
    await visitor.confirm('Take payment');
    await office.becomes(`/pm/claims/${claim_id}`, { status: 'paid', paid: 130, patient_paid: 20 });
  },
);
