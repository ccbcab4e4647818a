import { eventually } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { newBooks, refusalOf } from '../support/finance.ts';

test('cash is shown by category and fund unless it was stated, and investments and credit give warning', async () => {
  const books = await newBooks();
  const { admin, accounts, tenant } = books;
  accounts.reserve = (
    await admin.post('/fa/accounts', {
      account_number: '1020',
      name: 'Savings',
      type: 'asset',
      cash_category: 'reserve',
    })
  ).account_id;
  const { fund_id } = await admin.post('/fa/funds', { name: 'Roof', restriction: 'temporarily_restricted' });
  await books.enter('2025-01-02', 900, 'cash', 'opening_net_assets');
  await books.enter('2025-01-02', 250.5, 'reserve', 'opening_net_assets', { fund_id });
  const position = (day) => admin.get(`/fa/cash/position?as_of_date=${day}`);
  const booked = {
    organization_id: tenant.id,
    position_date: '2025-01-03',
    operating_cash: 900,
    payroll_cash: 0,
    reserve_cash: 250.5,
    grant_cash: 0,
    other_cash: 0,
    total_cash: 1150.5,
    cash_by_fund: { [fund_id]: 250.5, unassigned: 900 },
    source: 'ledger',
  };
  expect(await position('2025-01-03')).toEqual(booked);
  const { total_cash, updated_at } = await admin.call('PUT', '/fa/cash/position', {
    organization_id: tenant.id,
    position_date: '2025-01-03',
    operating_cash: 880,
  });
  expect([await position('2025-01-03'), (await position('2025-01-04')).total_cash]).toEqual([
    {
      ...booked,
      operating_cash: 880,
      total_cash: 1130.5,
      cash_by_fund: { [fund_id]: 250.5, unassigned: 880 },
      source: 'stated',
    },
    1150.5,
  ]);
  expect(await books.heard('cash_position_updated')).toEqual([{ position_date: '2025-01-03', total_cash, updated_at }]);

  const terms = {
    investment_type: 'Certificate of Deposit',
    amount: 100,
    purchase_date: '2025-01-05',
    maturity_date: '2025-07-05',
    interest_rate: 4.5,
  };
  const { investment_id, ...investment } = await admin.post('/fa/investments', terms);
  expect(investment).toMatchObject({ investment_number: 'IVT-000001', organization_id: tenant.id, status: 'active' });
  expect(await books.heard('investment_maturity_approaching')).toEqual([
    { investment_id, maturity_date: '2025-07-05', days_until_maturity: 0 },
  ]);

  const { credit_line_id } = await admin.post('/fa/credit-lines', { name: 'Bridge', credit_limit: 1000 });
  const draw = (amount) => admin.post(`/fa/credit-lines/${credit_line_id}/draw`, { amount });
  for (const amount of [799.99, 50.01, 100]) await draw(amount);
  expect(await refusalOf(draw(50.01))).toEqual(['AMOUNT_TOO_LARGE', { field: 'amount', maximum: 50 }]);
  expect(await books.heard('credit_limit_approaching')).toEqual([
    { credit_line_id, utilization_percentage: 85, available_credit: 150 },
  ]);
});

test('a bank statement is imported once, matched to the books, and reconciled with what is outstanding', async () => {
  const books = await newBooks();
  const { admin, accounts } = books;
  const id = async (entry) => (await entry).journal_entry_id;
  const opening = await id(books.enter('2025-01-02', 1000, 'cash', 'opening_net_assets'));
  const takings = [
    await id(books.enter('2025-03-03', 60, 'cash', 'service_revenue')),
    await id(books.enter('2025-03-04', 40, 'cash', 'service_revenue')),
  ];
  const uncashed = await id(books.enter('2025-03-28', 75, 'supplies', 'cash'));
  const { vendor_id } = await admin.post('/fa/vendors', { name: 'Ona Pell' });
  const { bill_id } = await admin.post('/fa/bills', {
    vendor_id,
    bill_number: '7',
    bill_date: '2025-03-01',
    lines: [{ account_id: accounts.utilities, amount: 210.4 }],
  });
  await books.approve(`/bills/${bill_id}`);
  await admin.post('/fa/vendor-payments', {
    vendor_id,
    payment_date: '2025-03-10',
    payment_method: 'check',
    applied_bills: [{ bill_id, amount_applied: 210.4 }],
  });

  const MARCH =
    'Date,Description,Amount\n03/05/2025,DEPOSIT,100.00\n03/14/2025,CHECK ONA PELL,-210.40\n03/31/2025,SERVICE FEE,-12.00\n';
  const send = (file, from, to) =>
    admin.post(
      `/fa/bank-statements?bank_account_id=${accounts.cash}&opening_balance=${from}&closing_balance=${to}`,
      Buffer.from(file),
      { 'content-type': 'text/csv' },
    );
  expect(await refusalOf(send(MARCH, 1000, 877))).toEqual([
    'STATEMENT_DOES_NOT_ADD_UP',
    { transaction_count: 3, closing_balance_found: 877.6 },
  ]);
  expect(await refusalOf(send(MARCH.replace('100.00', '1OO'), 1000, 877.6))).toEqual(['UNREADABLE_FILE', { row: 2 }]);
  const both = await Promise.all([send(MARCH, 1000, 877.6), send(`\ufeff${MARCH.replaceAll(',', ';')}`, 1000, 877.6)]);
  expect(both.map((each) => [each.is_new, each.matched_count, each.transaction_count]).sort()).toEqual([
    [false, 0, 4],
    [true, 1, 4],
  ]);
  expect(await refusalOf(send('Date,Amount\n2025-03-31,-12\n2025-04-02,5', 877.6, 870.6))).toEqual([
    'STATEMENT_NOT_CONSECUTIVE',
    { last_end_date: '2025-03-31', last_closing_balance: 877.6 },
  ]);

  const path = `/fa/bank-statements/${both[0].statement_id}`;
  const transactions = async () => (await admin.get('/fa/bank-transactions')).transactions;
  const [brought, deposit, check, fee] = await transactions();
  const act = ({ transaction_id }, action, body) =>
    admin.post(`/fa/bank-transactions/${transaction_id}/${action}`, body);
  expect([brought.amount, check.status]).toEqual([1000, 'matched']);
  expect(await refusalOf(act(deposit, 'match', { journal_entry_ids: [takings[0]] }))).toEqual([
    'MATCH_DIFFERS',
    { entries_total: 60 },
  ]);
  await act(deposit, 'match', { journal_entry_ids: takings });
  await act(deposit, 'unmatch');
  await act(deposit, 'match', { journal_entry_ids: takings });
  await act(brought, 'match', { journal_entry_ids: [opening] });
  expect(await refusalOf(admin.post(`${path}/reconcile`))).toEqual([
    'NOT_RECONCILED',
    { unmatched_count: 1, difference: -12 },
  ]);
  await act(fee, 'book', { account_id: accounts.interest });
  expect(await refusalOf(act(fee, 'book', { account_id: accounts.interest }))).toEqual(['ALREADY_MATCHED', {}]);
  await admin.post(`${path}/reconcile`);
  expect((await refusalOf(act(fee, 'unmatch')))[0]).toBe('INVALID_STATUS');

  // The check clears in April, and is still outstanding as of March.
  expect((await send('Date,Amount\n2025-04-02,-75', 877.6, 802.6)).matched_count).toBe(1);
  expect(await admin.get(`${path}/reconciliation`)).toMatchObject({
    status: 'reconciled',
    closing_balance: 877.6,
    outstanding_total: -75,
    book_balance: 802.6,
    difference: 0,
    outstanding: [{ journal_entry_id: uncashed, amount: -75 }],
  });

  await books.erase(vendor_id);
  await eventually(async () =>
    expect((await transactions()).slice(1, 4).map((each) => each.description)).toEqual([
      'DEPOSIT',
      undefined,
      'SERVICE FEE',
    ]),
  );
});
