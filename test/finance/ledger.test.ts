import { expect, test } from 'vitest';
import { newBooks, refusalOf } from '../support/finance.ts';
import { admitSomeone, monthly } from '../support/housing.ts';

const books = await newBooks();
const { admin, controller, accounts } = books;

test('a manual entry must balance, keeps off control accounts, and is reversed once and never changed', async () => {
  const { fund_id } = await admin.post('/fa/funds', { name: 'Garden', restriction: 'temporarily_restricted' });
  const { department_id } = await admin.post('/fa/departments', { name: 'Grounds' });
  const lines = [
    { account_id: accounts.wages, debit: 10 },
    { account_id: accounts.cash, credit: 9.99 },
  ];
  expect(
    await refusalOf(admin.post('/fa/journal-entries', { entry_date: '2025-01-05', description: 'Short', lines })),
  ).toEqual(['UNBALANCED_ENTRY', {}]);
  expect(await refusalOf(books.enter('2025-01-05', 10, 'wages', 'payables'))).toEqual([
    'ACCOUNT_NOT_ALLOWED',
    { field: 'lines', account_id: accounts.payables },
  ]);

  const entry = await books.enter('2025-01-05', 120.25, 'supplies', 'cash', { fund_id, department_id });
  await books.enter('2025-01-06', 30, 'supplies', 'cash');
  expect(await admin.get(`/fa/journal-entries/${entry.journal_entry_id}`)).toEqual(entry);
  expect([entry.entry_number, await books.balances(`fund_id=${fund_id}`), await books.balances()]).toEqual([
    'JE-000001',
    { Cash: -120.25, Supplies: 120.25 },
    { Cash: -150.25, Supplies: 150.25 },
  ]);

  const reverse = ({ journal_entry_id }) =>
    admin.post(`/fa/journal-entries/${journal_entry_id}/reverse`, {
      entry_date: '2025-02-01',
      description: 'Wrong fund',
    });
  const reversal = await reverse(entry);
  expect(await admin.get(`/fa/journal-entries/${entry.journal_entry_id}`)).toEqual({
    ...entry,
    reversed_by_entry_id: reversal.journal_entry_id,
  });
  expect([reversal.reverses_entry_id, await books.balances(`department_id=${department_id}`)]).toEqual([
    entry.journal_entry_id,
    {},
  ]);
  expect([await refusalOf(reverse(entry)), await refusalOf(reverse(reversal))]).toEqual(
    Array(2).fill(['ENTRY_NOT_REVERSIBLE', {}]),
  );

  await admin.call('PATCH', `/fa/funds/${fund_id}`, { is_active: false });
  expect(await refusalOf(books.enter('2025-01-05', 1, 'supplies', 'cash', { fund_id }))).toEqual([
    'RECORD_INACTIVE',
    { field: 'fund_id' },
  ]);
});

test("a posting rule sends rent to another account, and an entry carries its stay's site", async () => {
  const open = (account_number) =>
    admin.post('/fa/accounts', { account_number, name: 'Programme fees', type: 'revenue' });
  const { account_id } = await open('4001');
  expect([await refusalOf(open('4001')), await refusalOf(open('4000'))]).toEqual(
    Array(2).fill(['ACCOUNT_NUMBER_TAKEN', {}]),
  );
  const setRule = (id) => admin.call('PUT', '/fa/posting-rules/rent_revenue', { account_id: id });
  expect((await refusalOf(setRule(accounts.wages)))[0]).toBe('ACCOUNT_NOT_ALLOWED');
  await setRule(account_id);
  expect(await refusalOf(admin.call('PATCH', `/fa/accounts/${account_id}`, { is_active: false }))).toEqual([
    'ACCOUNT_IN_USE',
    {},
  ]);

  const { site_id } = await admin.post('/pf/sites', { name: 'North', time_zone: 'UTC' });
  const { episode_id } = await admitSomeone(admin, monthly(600, '2025-03-01'), { site_id });
  await expect
    .poll(() => books.balances(`site_id=${site_id}&as_of_date=2025-03-31`), { timeout: 45_000 })
    .toEqual({ 'Resident receivables': 600, 'Programme fees': -600 });
  const [{ invoice_id }] = (await admin.get(`/fa/invoices?episode_id=${episode_id}`)).invoices;
  const [entry] = (await admin.get(`/fa/journal-entries?source_document_id=${invoice_id}`)).journal_entries;
  expect(entry.source_event).toBe('fa_rent_invoiced');
  expect(
    await refusalOf(admin.post(`/fa/journal-entries/${entry.journal_entry_id}/reverse`, { description: 'No' })),
  ).toEqual(['ENTRY_NOT_REVERSIBLE', {}]);
});

test('a close goes through its tasks in order, is approved by someone else, and then locks its month', async () => {
  const fiscal_period_id = await books.periodId('2025-01');
  const plan = (period_type) =>
    admin.post('/fa/close/periods', {
      period_type,
      fiscal_period_id,
      tasks: [{ name: 'Bills' }, { name: 'Bank', after: [1] }, { name: 'Stock' }],
    });
  const {
    close_period_id,
    tasks: [bills, bank, stock],
  } = await plan('month');
  expect([(await refusalOf(plan('month')))[0], (await refusalOf(plan('quarter')))[0]]).toEqual([
    'PERIOD_EXISTS',
    'VALIDATION_FAILED',
  ]);
  const path = `/close/periods/${close_period_id}`;
  const set = ({ task_id }, change) => admin.call('PATCH', `/fa${path}/tasks/${task_id}`, change);
  expect(await refusalOf(books.approve(path))).toEqual([
    'INVALID_STATUS',
    { period_id: close_period_id, current_status: 'not_started' },
  ]);

  await admin.post(`/fa${path}/start`);
  await set(bills, { assigned_to: controller.userId, status: 'in_progress' });
  await set(stock, { status: 'skipped' });
  expect(await refusalOf(set(bank, { status: 'completed' }))).toEqual(['CLOSE_TASK_BLOCKED', {}]);
  expect(await refusalOf(books.approve(path))).toEqual([
    'INCOMPLETE_TASKS',
    { period_id: close_period_id, incomplete_task_count: 2 },
  ]);
  expect(await admin.get(`/fa${path}/status`)).toEqual({
    close_period_id,
    period_name: '2025-01',
    period_type: 'month',
    status: 'in_progress',
    fiscal_period_id,
    period_start_date: '2025-01-01',
    period_end_date: '2025-01-31',
    task_summary: { total: 3, completed: 0, skipped: 1, in_progress: 1, blocked: 1, not_started: 0 },
    completion_percentage: 33,
    started_at: (await books.heard('close_period_started'))[0].started_at,
    started_by: admin.userId,
    completed_at: null,
    completed_by: null,
    approved_at: null,
    approved_by: null,
  });

  for (const task of [bills, bank]) await set(task, { status: 'completed' });
  await admin.post(`/fa${path}/submit`);
  expect(await refusalOf(admin.post(`/fa${path}/approve`, { approved: true }))).toEqual(['SELF_APPROVAL', {}]);
  expect(await books.approve(path, { approved: false, comments: 'Check the fees' })).toMatchObject({
    status: 'rejected',
    comments: 'Check the fees',
  });
  await books.enter('2025-01-31', 5, 'supplies', 'cash');
  await admin.post(`/fa${path}/submit`);
  expect(await books.approve(path)).toMatchObject({
    close_period_id,
    status: 'approved',
    approved_by: controller.userId,
  });

  expect((await admin.get('/fa/fiscal-periods?fiscal_year=2025')).fiscal_periods.map(({ status }) => status)).toEqual([
    'locked',
    ...Array(11).fill('open'),
  ]);
  expect((await refusalOf(books.enter('2025-01-31', 5, 'supplies', 'cash')))[0]).toBe('PERIOD_LOCKED');
  expect(await books.heard('close_period_approved')).toEqual([
    { close_period_id, period_type: 'month', fiscal_period_id, approved_by: controller.userId },
  ]);
  expect(await books.heard('close_task_assigned')).toMatchObject([
    { task_id: bills.task_id, assigned_to: controller.userId },
  ]);
  expect((await books.heard('close_task_completed', 2)).map(({ task_id }) => task_id)).toEqual([
    bills.task_id,
    bank.task_id,
  ]);
});
