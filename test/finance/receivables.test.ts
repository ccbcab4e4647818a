import { eventually } from '@hearth/platform/testing';
import { extractText } from 'unpdf';
import { expect, test } from 'vitest';
import { newBooks, refusalOf } from '../support/finance.ts';
import { admitSomeone, monthly } from '../support/housing.ts';

const books = await newBooks();
const { admin, accounts } = books;

test('only an overpayment is refunded, only a debt is written off, and a payment comes back once', async () => {
  const { episode_id } = await admitSomeone(admin, monthly(600, '2025-01-01'));
  await admin.post(`/rh/episodes/${episode_id}/discharge`, { discharge_date: '2025-02-01', discharge_type: 'planned' });
  await admin.post('/rh/charges', {
    episode_id,
    charge_date: '2025-01-10',
    category: 'other',
    amount: 30,
    description: 'Key',
    account_id: accounts.service_revenue,
  });
  const balance = async () => (await admin.get(`/fa/episode-balance?episode_id=${episode_id}`)).current_balance;
  await eventually(async () => expect(await balance()).toBe(630));
  const adjust = (path, amount, more) =>
    admin.post(`/fa/${path}`, { episode_id, amount, reason: 'Agreed', date: '2025-02-10', ...more });
  const { payment_id } = await admin.post('/fa/payments', {
    episode_id,
    amount: 700,
    method: 'check',
    payment_date: '2025-01-20',
  });
  await adjust('credits', 30, { revenue_account_id: accounts.service_revenue });
  expect([await refusalOf(adjust('refunds', 100.01)), await refusalOf(adjust('write-offs', 1))]).toEqual([
    ['AMOUNT_TOO_LARGE', { field: 'amount', maximum: 100 }],
    ['AMOUNT_TOO_LARGE', { field: 'amount', maximum: 0 }],
  ]);
  await adjust('refunds', 100);
  expect([await balance(), await books.balances()]).toEqual([0, { Cash: 600, 'Rent revenue': -600 }]);

  const bounce = () => refusalOf(admin.post(`/fa/payments/${payment_id}/return`, { date: '2025-02-15' }));
  expect((await Promise.all([bounce(), bounce()])).sort()).toEqual([
    ['INVALID_STATUS', { current_status: 'returned' }],
    'accepted',
  ]);
  expect([await balance(), (await admin.get(`/fa/payments/${payment_id}`)).returned_date]).toEqual([700, '2025-02-15']);
  await adjust('write-offs', 700, { date: '2025-03-01' });
  expect(await books.balances()).toEqual({ Cash: -100, 'Rent revenue': -600, 'Bad debts': 700 });
  expect(
    (await admin.get(`/fa/adjustments?episode_id=${episode_id}`)).adjustments.map(({ kind, amount }) => [kind, amount]),
  ).toEqual([
    ['write_off', -700],
    ['returned_payment', 700],
    ['refund', 100],
    ['credit', -30],
    ['charge', 30],
  ]);
});

test("a payer's invoice for a schedule is paid, comes back, and its revenue is earned by the day", async () => {
  const { payer_id } = await admin.post('/fa/payers', { name: 'County', payment_terms_days: 45 });
  const schedule = await admin.post('/fa/revenue/schedules', {
    name: 'Respite bed',
    method: 'daily',
    total: 1000,
    payer_id,
    date: '2025-01-01',
    start_date: '2025-01-01',
    end_date: '2025-03-31',
  });
  const { invoice_id, revenue_schedule_id } = schedule;
  const recognize = async (recognition_date) =>
    (
      await admin.post('/fa/revenue/recognize', {
        recognition_date,
        fiscal_period_id: await books.periodId(recognition_date.slice(0, 7)),
        schedule_ids: [revenue_schedule_id],
      })
    ).total_recognized;
  // 31, 59 and 90 of 90 days.
  expect([await recognize('2025-01-31'), await recognize('2025-02-28'), await recognize('2025-03-31')]).toEqual([
    344.44, 311.12, 344.44,
  ]);
  expect(await books.heard('fa_revenue_schedule_completed')).toMatchObject([
    { revenue_schedule_id, total_recognized: 1000 },
  ]);

  const pay = (amount) =>
    admin.post('/fa/payer-payments', {
      payer_id,
      payment_date: '2025-02-01',
      applied_invoices: [{ invoice_id, amount }],
    });
  expect(await refusalOf(pay(1000.01))).toEqual(['AMOUNT_TOO_LARGE', { field: 'amount', maximum: 1000 }]);
  const { payment_id } = await pay(1000);
  expect([await books.heard('fa_invoice_paid'), await books.heard('fa_payment_processed')]).toEqual([
    [{ invoice_id, total_amount: 1000, paid_date: '2025-02-01' }],
    [{ payment_id, customer_id: payer_id, payment_amount: 1000, payment_date: '2025-02-01' }],
  ]);
  await admin.post(`/fa/payer-payments/${payment_id}/return`, { date: '2025-02-05' });
  expect(await admin.get(`/fa/payer-invoices/${invoice_id}`)).toMatchObject({
    status: 'open',
    open_amount: 1000,
    due_date: '2025-02-15',
  });
  expect((await refusalOf(admin.post(`/fa/payer-invoices/${invoice_id}/void`)))[0]).toBe('INVALID_STATUS');
  expect((await admin.post(`/fa/payer-invoices/${invoice_id}/write-off`, {})).status).toBe('written_off');
  expect((await admin.get('/fa/reports/subledgers')).is_reconciled).toBe(true);
});

test("a gift is booked by its donor's restriction, whatever fund it names, and its campaign is checked against the books", async () => {
  const { fund_id } = await admin.post('/fa/funds', { name: 'Roof', restriction: 'temporarily_restricted' });
  const { campaign_id } = await admin.post('/ce/campaigns', {
    name: 'Roof',
    campaign_type: 'capital',
    start_date: '2025-01-01',
    goal_amount: 1000,
    fund_type: 'temporarily_restricted',
    fund_id,
  });
  await admin.post('/ce/donations', { donation_date: '2025-02-01', amount: 250.5, campaign_id });
  await admin.post('/ce/donations', {
    donation_date: '2025-02-02',
    amount: 40,
    fund_type: 'permanently_restricted',
    fund_id,
  });
  await admin.post(`/ce/campaigns/${campaign_id}/complete`, { completion_date: '2025-03-01' });
  await eventually(async () =>
    expect(await admin.get('/fa/reports/donations?from_date=2025-01-01&to_date=2025-12-31')).toMatchObject({
      total: 290.5,
      funds: [
        { fund_id, restriction: 'temporarily_restricted', amount: 250.5 },
        { name: 'Endowment', restriction: 'permanently_restricted', amount: 40 },
      ],
      campaigns: [{ campaign_id, goal_amount: 1000, total_raised: 250.5, booked: 250.5 }],
    }),
  );
  expect(await books.balances(`fund_id=${fund_id}`)).toEqual({ Cash: 250.5, 'Temporarily restricted gifts': -250.5 });
});

test("invoices and statements are PDFs, with a resident's name only for those who may see it", async () => {
  const { episode_id } = await admitSomeone(admin, monthly(1200, '2025-01-01'));
  await admin.post(`/rh/episodes/${episode_id}/discharge`, { discharge_date: '2025-03-01', discharge_type: 'planned' });
  await eventually(async () =>
    expect((await admin.get(`/fa/episode-balance?episode_id=${episode_id}`)).current_balance).toBe(2400),
  );
  await admin.post('/fa/payments', { episode_id, amount: 700.5, method: 'cash', payment_date: '2025-02-03' });
  const { payer_id } = await admin.post('/fa/payers', { name: 'Aunt Iris' });
  const share = await admin.post('/fa/payer-shares', {
    episode_id,
    payer_id,
    amount: 200,
    date: '2025-02-10',
    reason: 'February, in part',
  });
  const [{ invoice_id }] = (await admin.get(`/fa/invoices?episode_id=${episode_id}`)).invoices;
  const linesOf = async (api, path) =>
    (await extractText(new Uint8Array(await api.get(`/fa${path}`)))).text[0].split('\n').slice(1, -1);

  const statement = `/episode-statement?episode_id=${episode_id}&from_date=2025-02-01&to_date=2025-02-28`;
  const rows = [
    'As of 2025-02-28',
    'Amount due $1,499.50',
    'Date Item Amount Balance',
    '2025-02-01 Balance brought forward $1,200.00',
    '2025-02-01 Rent $1,200.00 $2,400.00',
    '2025-02-03 Payment -$700.50 $1,699.50',
    '2025-02-10 Billed to a third party -$200.00 $1,499.50',
  ];
  expect(await linesOf(admin, statement)).toEqual(['Statement of account', 'Resident Perpetua Testerly', ...rows]);
  expect(await linesOf(await books.tenant.as('auditor'), statement)).toEqual(['Statement of account', ...rows]);
  expect((await linesOf(admin, `/invoices/${invoice_id}/pdf`)).slice(-3)).toEqual([
    'Rent, 2025-01-01 to 2025-01-31 $1,200.00',
    'Paid or credited -$900.50',
    'Amount due $299.50',
  ]);
  expect(await linesOf(admin, `/payer-invoices/${share.adjustment_id}/pdf`)).toEqual([
    'Invoice INV-000002',
    'Billed to Aunt Iris',
    'Date 2025-02-10',
    'Due 2025-03-12',
    'Item Amount',
    'February, in part $200.00',
    'Paid or credited $0.00',
    'Amount due $200.00',
  ]);
});
