import { eventually, newTenant } from '@hearth/platform/testing';
import { expect, test } from 'vitest';

test('a payment can be read back, is published without its reference, and has its entry in the books as of its day', async () => {
  const tenant = await newTenant();
  const { admin } = tenant;
  const { residence_id } = await admin.post('/rh/residences', { name: 'Alder', facility_type: 'recovery_housing' });
  const { bed_id } = await admin.post(`/rh/residences/${residence_id}/beds`, { label: 'A' });
  const { resident_profile_id } = await admin.post('/rh/residents', {
    first_name: 'Ada',
    last_name: 'Testerly',
    date_of_birth: '1990-01-01',
  });
  const payment_terms = { amount: 600, frequency: 'monthly', start_date: '2025-01-15', due_day_of_month: 1 };
  const { episode_id } = await admin.post('/rh/episodes', {
    resident_profile_id,
    bed_id,
    admission_date: '2025-01-15',
    payment_terms,
  });
  await admin.post(`/rh/episodes/${episode_id}/discharge`, { discharge_date: '2025-02-15', discharge_type: 'planned' });
  const balance = (query = '') => admin.get(`/fa/episode-balance?episode_id=${episode_id}${query}`);
  await eventually(async () => expect((await balance()).current_balance).toBe(600));

  const payment = { episode_id, amount: 650.25, method: 'check', payment_date: '2025-03-10', reference_number: '1042' };
  const { payment_id, ...answer } = await admin.post('/fa/payments', payment);
  const stored = { ...payment, organization_id: tenant.id, custom_fields: {} };
  expect(answer).toEqual({ ...stored, new_balance: -50.25, payment_status: 'paid_in_full' });
  expect([await admin.get(`/fa/payments/${payment_id}`), (await admin.get('/fa/payments')).payments]).toEqual([
    { ...stored, payment_id },
    [{ ...stored, payment_id }],
  ]);
  await eventually(async () =>
    expect(await tenant.published('payment_received')).toEqual([
      {
        episode_id,
        payment_id,
        payment_amount: 650.25,
        payment_method: 'check',
        payment_date: '2025-03-10',
        new_balance: -50.25,
        payment_status: 'paid_in_full',
      },
    ]),
  );

  // Due on 1 February, so 30 days overdue on 3 March and past due from the 4th.
  expect(await balance('&as_of_date=2025-01-20')).toMatchObject({
    next_payment_due_date: '2025-02-01',
    next_payment_due_amount: 600,
  });
  expect([
    (await balance('&as_of_date=2025-03-03')).past_due_balance,
    (await balance('&as_of_date=2025-03-04')).past_due_balance,
  ]).toEqual([0, 600]);

  const sides = async (day) =>
    (await admin.get(`/fa/reports/trial-balance?as_of_date=${day}`)).accounts.map(({ name, debit, credit }) => [
      name,
      debit,
      credit,
    ]);
  expect(await sides('2025-03-09')).toEqual([
    ['Resident receivables', 600, 0],
    ['Rent revenue', 0, 600],
  ]);
  expect(await sides('2025-03-10')).toEqual([
    ['Cash', 650.25, 0],
    ['Resident receivables', 0, 50.25],
    ['Rent revenue', 0, 600],
  ]);
  const {
    journal_entries: [entry],
  } = await admin.get(`/fa/journal-entries?source_document_id=${payment_id}`);
  expect(entry).toMatchObject({
    entry_date: '2025-03-10',
    posted_by: admin.userId,
    lines: [
      { debit: 650.25, credit: 0 },
      { debit: 0, credit: 650.25 },
    ],
  });
  expect(await admin.get(`/fa/journal-entries/${entry.journal_entry_id}`)).toEqual(entry);
});
