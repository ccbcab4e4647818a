import { expect, test } from 'vitest';
import { refusalOf } from '../support/finance.ts';
import { enterBill, liveTheYear } from './worked-year-story.ts';

// Every expected figure was worked out from the story alone, and none was taken from Hearth's answers.

const { books, stay, payer, vendor, project, van, schedule, budget } = await liveTheYear();
const { admin, accounts } = books;

const lines = ({ accounts: rows, total }) => [...rows.map(({ name, amount }) => [name, amount]), total];
const YEAR = 'from_date=2025-01-01&to_date=2025-12-31';
const sheet = () => admin.get('/fa/reports/balance-sheet?as_of_date=2025-12-31');
const ageing = (subledger, day = '2025-12-31') =>
  admin.get(`/fa/reports/ageing?subledger=${subledger}&as_of_date=${day}`);
const NOTHING = { current: 0, days_1_to_30: 0, days_31_to_60: 0, days_61_to_90: 0, over_90_days: 0, in_credit: 0 };

test('the income statement', async () => {
  const { revenue, expenses, net_income } = await admin.get(`/fa/reports/income-statement?${YEAR}`);
  expect([lines(revenue), lines(expenses), net_income]).toEqual([
    [
      ['Rent revenue', 9450],
      ['Resident charges', 65],
      ['Service revenue', 9000],
      ['Grant revenue', 7000],
      ['Unrestricted gifts', 1500],
      ['Temporarily restricted gifts', 4000],
      ['Permanently restricted gifts', 10_000],
      ['Investment income', 225],
      ['Gains and losses on disposals', -132.71],
      41_107.29,
    ],
    [
      ['Wages', 18_000],
      ['Utilities', 2400],
      ['Supplies', 3380.5],
      ['Depreciation', 6567.29],
      ['Bad debts', 115],
      ['Interest', 140],
      ['Indirect costs charged to projects', 320],
      ['Indirect costs recovered', -320],
      30_602.79,
    ],
    10_504.5,
  ]);
});

test('the balance sheet and the trial balance', async () => {
  const { assets, liabilities, equity, ...rest } = await sheet();
  expect([lines(assets), lines(liabilities), lines(equity)]).toEqual([
    [
      ['Cash', 46_404.5],
      ['Resident receivables', 800],
      ['Payer receivables', 1500],
      ['Grants receivable', 2000],
      ['Investments', 5000],
      ['Fixed assets', 24_000],
      ['Accumulated depreciation', -6000],
      73_704.5,
    ],
    [['Accounts payable', 1200], ['Deferred revenue', 6000], ['Credit lines', 5000], 12_200],
    [['Opening net assets', 50_000], 50_000],
  ]);
  expect(rest).toEqual({
    as_of_date: '2025-12-31',
    surplus_earlier_years: 1000,
    surplus_this_year: 10_504.5,
    net_assets: 61_504.5,
    by_restriction: [
      { restriction: 'unrestricted', amount: 47_504.5 },
      { restriction: 'temporarily_restricted', amount: 4000 },
      { restriction: 'permanently_restricted', amount: 10_000 },
    ],
  });
  // 79,704.50 of assets, 30,922.79 of expenses and the loss of 132.71.
  expect(await admin.get('/fa/reports/trial-balance?as_of_date=2025-12-31')).toMatchObject({
    total_debit: 110_760,
    total_credit: 110_760,
  });
});

test('each subledger, aged, equals its control account', async () => {
  expect(
    (await Promise.all(['residents', 'payers', 'vendors'].map((each) => ageing(each)))).map(({ parties }) => parties),
  ).toEqual([
    [{ ...NOTHING, party_id: stay.episode_id, days_31_to_60: 450, days_61_to_90: 350, total: 800 }],
    [{ ...NOTHING, party_id: payer.payer_id, name: 'County', days_1_to_30: 500, over_90_days: 1000, total: 1500 }],
    [{ ...NOTHING, party_id: vendor.vendor_id, name: 'Mesa Supply', over_90_days: 1200, total: 1200 }],
  ]);
  const { is_reconciled, accounts: rows } = await admin.get('/fa/reports/subledgers');
  expect([is_reconciled, rows.map((row) => row.subledger_balance)]).toEqual([
    true,
    [800, 1500, 2000, 5000, 24_000, -6000, 1200, 0, 6000, 5000],
  ]);
  for (const asOf of ['', '&as_of_date=2025-12-31'])
    expect(await admin.get(`/fa/episode-balance?episode_id=${stay.episode_id}${asOf}`)).toMatchObject({
      current_balance: 800,
      total_paid: 8100,
      total_charged: 8900,
      last_payment_date: '2025-09-05',
    });
});

test('the dashboard, the budget and the grant', async () => {
  const { metrics, trends } = await admin.get('/fa/analytics/dashboard?period_start=2025-01-01&period_end=2025-03-31');
  expect([metrics, trends]).toEqual([
    { total_revenue: 5700, total_expenses: 3900, net_income: 1800, total_cash: 21_700 },
    {
      months: ['2025-01-01', '2025-02-01', '2025-03-01'],
      revenue_trend: [900, 3900, 900],
      expense_trend: [500, 500, 2900],
      cash_trend: [27_000, 17_000, 21_700],
    },
  ]);
  const quarter = await admin.get(`/fa/reports/budget-vs-actual?budget_id=${budget.budget_id}&to_date=2025-03-31`);
  expect(
    quarter.accounts.map(({ name, budget: planned, actual, variance }) => [name, planned, actual, variance]),
  ).toEqual([
    ['Rent revenue', 2700, 2700, 0],
    ['Service revenue', 0, 3000, 3000],
    ['Utilities', 750, 2400, -1650],
    ['Depreciation', 0, 1500, -1500],
  ]);
  expect(quarter.expenses).toEqual({ budget: 750, actual: 3900, variance: -3150, variance_percentage: -420 });
  expect(await admin.get(`/fa/projects/${project.project_id}/budget-vs-actual`)).toEqual({
    project_id: project.project_id,
    project_name: 'Outreach',
    period_start: '2025-01-01',
    period_end: '2025-12-31',
    budget_total: 3000,
    actual_total: 3520,
    variance: -520,
    variance_percentage: -17.33,
    by_account: [
      {
        account_id: accounts.supplies,
        account_name: 'Supplies',
        budget_amount: 3000,
        actual_amount: 3200,
        variance: -200,
      },
      {
        account_id: accounts.indirect_costs_charged,
        account_name: 'Indirect costs charged to projects',
        budget_amount: 0,
        actual_amount: 320,
        variance: -320,
      },
    ],
  });
});

test('a figure leads to its lines, a line to its entry, and an entry to the event that caused it', async () => {
  const query = `account_id=${accounts.accumulated_depreciation}&from_date=2025-02-01&to_date=2025-04-30`;
  const detail = await admin.get(`/fa/reports/ledger-detail?${query}&page=2&page_size=2`);
  expect(detail).toMatchObject({
    opening_balance: -500,
    closing_balance: -2000,
    total_count: 3,
    lines: [{ entry_date: '2025-04-30', debit: 0, credit: 500, balance: -2000 }],
  });
  const entry = await admin.get(`/fa/journal-entries/${detail.lines[0].journal_entry_id}`);
  const { events } = await admin.get(`/fa/assets/${entry.source_document_id}/history`);
  expect(events.find(({ event_id }) => event_id === entry.source_event_id)).toMatchObject({
    event: entry.source_event,
    payload: {
      asset_id: van.asset_id,
      depreciation_month: '2025-04-01',
      depreciation_amount: 500,
      journal_entry_id: entry.journal_entry_id,
    },
  });
});

test('each report is also a CSV file', async () => {
  const file = async (name, query) =>
    String(await admin.get(`/fa/reports/${name}.csv?${query}`))
      .trim()
      .split('\r\n');
  expect(await file('trial-balance', 'as_of_date=2024-12-31')).toEqual([
    'Account,Name,Type,Debit,Credit',
    '1000,Cash,asset,51000,0',
    '3000,Opening net assets,equity,0,50000',
    '4100,Service revenue,revenue,0,1000',
    ',Total,,51000,51000',
  ]);
  const files = await Promise.all([
    file('balance-sheet', 'as_of_date=2025-12-31'),
    file('income-statement', YEAR),
    file('ageing', 'subledger=vendors&as_of_date=2025-12-31'),
    file('budget-vs-actual', `budget_id=${budget.budget_id}&to_date=2025-03-31`),
    file('ledger-detail', `account_id=${accounts.cash}&to_date=2024-12-31`),
    file('subledgers', ''),
    file('donations', YEAR),
  ]);
  expect(files.map((rows) => rows.at(-1))).toEqual([
    'Net assets,,Total,61504.5',
    ',,Net income,10504.5',
    ',Total,0,0,0,0,1200,0,1200',
    ',Total expenses,750,3900,-3150,-420',
    '2024-12-15,JE-000002,manual,cash from service_revenue,1000,0,51000',
    '2500,Credit lines,5000,5000,0',
    'Total,,,15500',
  ]);
});

test('depreciation, recognition and allocation do nothing a second time', async () => {
  const [{ rate_id }] = (await admin.get('/fa/idc/rates')).rates;
  expect([
    await admin.post('/fa/assets/depreciation/process', {
      depreciation_month: '2025-12-01',
      asset_ids: [van.asset_id],
    }),
    await admin.post('/fa/revenue/recognize', {
      recognition_date: '2025-12-31',
      fiscal_period_id: await books.periodId('2025-12'),
    }),
    await admin.post(`/fa/idc/rates/${rate_id}/allocate`, { fiscal_period_id: await books.periodId('2025-05') }),
  ]).toEqual([
    { processed_count: 0, total_depreciation: 0, journal_entries_created: 0, assets: [] },
    { recognition_count: 0, total_recognized: 0, recognitions: [] },
    { allocation_count: 0, total_allocated_idc: 0, allocations: [] },
  ]);
  const { total_depreciation, depreciation_history } = await admin.get(`/fa/assets/${van.asset_id}/depreciation`);
  expect([total_depreciation, depreciation_history.map((each) => each.depreciation_amount)]).toEqual([
    6000,
    Array(12).fill(500),
  ]);
  expect(
    (await books.heard('fa_revenue_recognized', 2)).map((each) => [each.revenue_schedule_id, each.recognition_amount]),
  ).toEqual([
    [schedule.revenue_schedule_id, 3000],
    [schedule.revenue_schedule_id, 3000],
  ]);
  expect([
    (await books.heard('asset_disposed'))[0].gain_loss,
    (await books.heard('grant_drawdown_received'))[0].drawdown_amount,
  ]).toEqual([-132.71, 5000]);
});

test('once the year is closed, a late bill goes into January and says so, and the statements stand', async () => {
  const before = await sheet();
  const close = await admin.post('/fa/close/periods', {
    period_type: 'year',
    fiscal_period_id: await books.periodId('2025-12'),
    tasks: [{ name: 'Review' }],
  });
  const path = `/close/periods/${close.close_period_id}`;
  await admin.post(`/fa${path}/start`);
  await admin.call('PATCH', `/fa${path}/tasks/${close.tasks[0].task_id}`, { status: 'completed' });
  await admin.post(`/fa${path}/submit`);
  await books.approve(path);

  expect(await refusalOf(books.enter('2025-12-31', 1, 'wages', 'cash'))).toEqual([
    'PERIOD_LOCKED',
    { field: 'entry_date', locked_through: '2025-12-31' },
  ]);
  const billId = await enterBill('A3', '2025-12-20', { account_id: accounts.utilities, amount: 75 });
  expect((await admin.get('/fa/journal-entries?is_late=true')).journal_entries).toMatchObject([
    {
      source_document_id: billId,
      source_event: 'vendor_bill_approved',
      document_date: '2025-12-20',
      entry_date: '2026-01-01',
      fiscal_period_id: await books.periodId('2026-01'),
    },
  ]);
  expect(await sheet()).toEqual(before);
  expect([(await ageing('vendors')).totals.total, (await ageing('vendors', '2026-01-01')).totals.total]).toEqual([
    1200, 1275,
  ]);
});
