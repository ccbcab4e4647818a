import { eventually } from '@hearth/platform/testing';
import { expect } from 'vitest';
import { newBooks } from '../support/finance.ts';
import { admitSomeone, monthly } from '../support/housing.ts';

// One provider's 2025, entered through the API.

let books, admin, accounts, stay, payer, vendor, project, van, schedule, budget;

async function housing() {
  stay = await admitSomeone(admin, monthly(900, '2025-01-01'));
  const { episode_id } = stay;
  await admin.post('/rh/charges', {
    episode_id,
    charge_date: '2025-04-10',
    category: 'other',
    amount: 40,
    description: 'Lost key',
  });
  // Ten months of 900.00 and 15 of November's 30 days: 9,450.00.
  await admin.post(`/rh/episodes/${episode_id}/discharge`, { discharge_date: '2025-11-16', discharge_type: 'planned' });
  await eventually(async () =>
    expect((await admin.get(`/fa/episode-balance?episode_id=${episode_id}`)).total_charged).toBe(9490),
  );
  const pay = (payment_date, amount) =>
    admin.post('/fa/payments', { episode_id, payment_date, amount, method: 'check' });
  for (const day of ['2025-03-05', '2025-06-05', '2025-09-05']) await pay(day, 2700);
  await admin.post(`/fa/payments/${(await pay('2025-10-05', 900)).payment_id}/return`, { date: '2025-10-10', fee: 25 });
  await admin.post('/fa/payer-shares', {
    episode_id,
    payer_id: payer.payer_id,
    amount: 500,
    date: '2025-11-20',
    reason: 'Voucher',
  });
  await admin.post('/fa/write-offs', { episode_id, amount: 115, date: '2025-12-15', reason: 'Hardship' });
}

async function otherIncome() {
  const { payer_id } = payer;
  const { invoice_id } = await admin.post('/fa/payer-invoices', {
    payer_id,
    description: 'Peer support',
    amount: 3000,
    invoice_date: '2025-02-01',
  });
  await admin.post('/fa/payer-payments', {
    payer_id,
    payment_date: '2025-03-01',
    applied_invoices: [{ invoice_id, amount: 2000 }],
  });
  // A year's contract, paid in advance and half earned.
  schedule = await admin.post('/fa/revenue/schedules', {
    name: 'Beds',
    method: 'monthly',
    total: 12_000,
    date: '2025-07-01',
    start_date: '2025-07-01',
    end_date: '2026-06-30',
  });
  for (const recognition_date of ['2025-09-30', '2025-12-31'])
    await admin.post('/fa/revenue/recognize', {
      recognition_date,
      fiscal_period_id: await books.periodId(recognition_date.slice(0, 7)),
    });
  for (const [donation_date, amount, fund_type] of [
    ['2025-05-01', 1500, 'unrestricted'],
    ['2025-06-01', 4000, 'temporarily_restricted'],
    ['2025-06-15', 10_000, 'permanently_restricted'],
  ])
    await admin.post('/ce/donations', { donation_date, amount, fund_type, purpose: 'The garden' });
  const draw = (request_date, amount) =>
    admin.post('/fa/drawdowns', { project_id: project.project_id, request_date, amount });
  await admin.post(`/fa/drawdowns/${(await draw('2025-08-01', 5000)).drawdown_id}/receive`, {
    received_date: '2025-08-20',
  });
  await draw('2025-12-10', 2000);
  await eventually(async () => expect((await admin.get('/fa/donations')).total_count).toBe(3));
}

export async function enterBill(bill_number, bill_date, line) {
  const { bill_id } = await admin.post('/fa/bills', {
    vendor_id: vendor.vendor_id,
    bill_number,
    bill_date,
    lines: [line],
  });
  await books.approve(`/bills/${bill_id}`);
  return bill_id;
}

async function spending() {
  const pay = (bill_id, payment_date, amount_applied) =>
    admin.post('/fa/vendor-payments', {
      vendor_id: vendor.vendor_id,
      payment_date,
      payment_method: 'ach',
      applied_bills: [{ bill_id, amount_applied }],
    });
  await pay(await enterBill('A1', '2025-03-15', { account_id: accounts.utilities, amount: 2400 }), '2025-04-01', 2400);
  await pay(
    await enterBill('A2', '2025-05-10', {
      account_id: accounts.supplies,
      amount: 3200,
      project_id: project.project_id,
    }),
    '2025-06-01',
    2000,
  );
  const expense = {
    expense_date: '2025-10-03',
    account_id: accounts.supplies,
    amount: 180.5,
    has_receipt: true,
    description: 'Paint',
  };
  const report = `/expenses/reports/${(await admin.post('/fa/expenses/reports', { purpose: 'Repairs', lines: [expense] })).expense_report_id}`;
  await books.approve(report);
  await admin.post(`/fa${report}/reimburse`, { payment_date: '2025-10-20' });
  await books.enter('2025-12-31', 18_000, 'wages', 'cash');
  const { pool_id } = await admin.post('/fa/idc/pools', { name: 'Overhead', account_ids: [accounts.utilities] });
  const { rate_id } = await admin.post('/fa/idc/rates', { pool_id, fiscal_year: 2025, negotiated_rate: 0.1 });
  await admin.post(`/fa/idc/rates/${rate_id}/allocate`, { fiscal_period_id: await books.periodId('2025-05') });
}

async function capital() {
  // 500.00 a month.
  van = await admin.post('/fa/assets', {
    asset_name: 'Van',
    in_service_date: '2025-01-10',
    method: 'straight_line',
    useful_life_months: 48,
    purchase_cost: 24_000,
  });
  // An eighteenth of what is left each month: 200.00, 188.89 and 178.40. It is then worth 3,032.71, and sold for 132.71 less.
  const laptops = await admin.post('/fa/assets', {
    asset_name: 'Laptops',
    in_service_date: '2025-09-05',
    method: 'declining_balance',
    useful_life_months: 36,
    purchase_cost: 3600,
  });
  await admin.post(`/fa/assets/${laptops.asset_id}/dispose`, {
    disposal_date: '2025-12-10',
    disposal_method: 'sale',
    proceeds: 2900,
  });
  await admin.post('/fa/assets/depreciation/process', { depreciation_month: '2025-12-01' });
  const invest = (purchase_date, amount) =>
    admin.post('/fa/investments', {
      investment_type: 'Deposit',
      purchase_date,
      amount,
      maturity_date: '2070-01-01',
      interest_rate: 4.5,
    });
  await admin.post(`/fa/investments/${(await invest('2025-02-01', 10_000)).investment_id}/redeem`, {
    date: '2025-08-01',
    proceeds: 10_225,
  });
  await invest('2025-09-01', 5000);
  const line = `/fa/credit-lines/${(await admin.post('/fa/credit-lines', { name: 'Working capital', credit_limit: 20_000 })).credit_line_id}`;
  await admin.post(`${line}/draw`, { date: '2025-04-01', amount: 8000 });
  await admin.post(`${line}/repay`, { date: '2025-10-01', principal: 3000, interest: 140 });
}

export async function liveTheYear() {
  books = await newBooks();
  ({ admin, accounts } = books);
  await books.enter('2024-12-01', 50_000, 'cash', 'opening_net_assets');
  await books.enter('2024-12-15', 1000, 'cash', 'service_revenue');
  payer = await admin.post('/fa/payers', { name: 'County' });
  vendor = await admin.post('/fa/vendors', { name: 'Mesa Supply' });
  project = await admin.post('/fa/projects', {
    name: 'Outreach',
    start_date: '2025-01-01',
    end_date: '2025-12-31',
    award: 20_000,
    budget: [{ account_id: accounts.supplies, amount: 3000 }],
  });
  budget = await admin.post('/fa/budgets', {
    name: '2025',
    fiscal_year: 2025,
    lines: [
      { account_id: accounts.rent_revenue, amount: 10_800 },
      { account_id: accounts.utilities, amount: 3000 },
    ],
  });
  await Promise.all([housing(), otherIncome(), spending(), capital()]);
  return { books, stay, payer, vendor, project, van, schedule, budget };
}
