import { expect, test } from 'vitest';
import { newBooks, refusalOf } from '../support/finance.ts';

const books = await newBooks();
const { admin, accounts } = books;

test("a budget warns and then alarms, once each, for its own department's spending, and the next one replaces it", async () => {
  const { department_id } = await admin.post('/fa/departments', { name: 'Kitchen' });
  const propose = (amount) =>
    admin.post('/fa/budgets', {
      name: 'Kitchen',
      fiscal_year: 2024,
      department_id,
      lines: [{ account_id: accounts.supplies, amount }],
    });
  const { budget_id, lines } = await propose(1000);
  expect(lines[0].monthly).toEqual([...Array(4).fill(83.34), ...Array(8).fill(83.33)]);
  await books.approve(`/budgets/${budget_id}`);
  const spend = async (amount, where = { department_id }) =>
    (await books.enter('2024-05-01', amount, 'supplies', 'cash', where)).journal_entry_id;
  await spend(5000, {});
  await spend(899.99);
  const warning = await spend(0.01);
  await books.heard('fa_budget_exceeded');
  await spend(100);
  const critical = await spend(50);
  const alerts = await books.heard('fa_budget_exceeded', 2);
  expect(
    alerts.map((each) => [each.threshold_type, each.actual_amount, each.variance_percent, each.triggered_by_entry_id]),
  ).toEqual([
    ['warning', 900, -10, warning],
    ['critical', 1050, 5, critical],
  ]);
  await books.approve(`/budgets/${(await propose(2000)).budget_id}`);
  expect((await admin.get('/fa/budgets')).budgets.map(({ status }) => status)).toEqual(['approved', 'superseded']);
  expect((await books.heard('fa_budget_approved', 2)).map((each) => each.total_amount).sort()).toEqual([1000, 2000]);
});

test('indirect costs are shared out to the cent and trued up, and a grant gives no more than its award', async () => {
  const open = async (name, more) =>
    (await admin.post('/fa/projects', { name, start_date: '2025-01-01', end_date: '2025-12-31', ...more })).project_id;
  const ids = [
    await open('A', { award: 500, budget: [{ account_id: accounts.wages, amount: 120 }] }),
    await open('B'),
    await open('C'),
  ];
  for (const project_id of ids) await books.enter('2025-03-10', 100, 'wages', 'cash', { project_id });
  await books.enter('2025-03-10', 100, 'utilities', 'cash');
  const { pool_id } = await admin.post('/fa/idc/pools', { name: 'Overhead', account_ids: [accounts.utilities] });
  const { rate_id, idc_rate } = await admin.post('/fa/idc/rates', { pool_id, fiscal_year: 2025 });
  const fiscal_period_id = await books.periodId('2025-03');
  const allocate = async () => {
    const { total_allocated_idc, allocations } = await admin.post(`/fa/idc/rates/${rate_id}/allocate`, {
      fiscal_period_id,
    });
    return [total_allocated_idc, allocations.map((each) => [each.project_name, each.allocated_idc])];
  };
  expect([idc_rate, await allocate()]).toEqual([
    0.333333,
    [
      100,
      [
        ['A', 33.34],
        ['B', 33.33],
        ['C', 33.33],
      ],
    ],
  ]);
  await books.enter('2025-03-20', 30, 'wages', 'cash', { project_id: ids[2] });
  expect(await allocate()).toEqual([10, [['C', 10]]]);
  expect(await books.heard('project_budget_exceeded')).toEqual([
    { project_id: ids[0], budget_variance: -13.34, exceeded_percentage: 11.12 },
  ]);
  expect([
    (await books.heard('idc_rate_calculated'))[0].idc_rate,
    (await books.heard('idc_allocated', 4)).length,
    (await books.heard('project_created', 3)).length,
  ]).toEqual([0.333333, 4, 3]);

  const draw = (amount) => admin.post('/fa/drawdowns', { project_id: ids[0], amount });
  const { drawdown_id } = await draw(400);
  expect(await refusalOf(draw(100.01))).toEqual(['AMOUNT_TOO_LARGE', { field: 'amount', maximum: 100 }]);
  await admin.post(`/fa/drawdowns/${drawdown_id}/cancel`);
  await draw(500);
  expect(await books.balances()).toMatchObject({ 'Grants receivable': 500, 'Grant revenue': -500 });
});

test('an indicator shows its standing, and speaks up when it is past a threshold', async () => {
  const own = await newBooks();
  await own.enter('2025-01-01', 750, 'cash', 'opening_net_assets');
  const { kpi_id } = await own.admin.post('/fa/kpis', {
    kpi_name: 'Cash',
    metric: 'total_cash',
    target_value: 2000,
    warning_threshold: 1000,
    critical_threshold: 500,
  });
  expect((await own.admin.get('/fa/analytics/dashboard')).kpis).toEqual([
    { kpi_id, kpi_name: 'Cash', metric: 'total_cash', kpi_value: 750, target_value: 2000, status: 'warning' },
  ]);
  await own.heard('kpi_threshold_exceeded');
  await own.admin.call('PATCH', `/fa/kpis/${kpi_id}`, { critical_threshold: 800 });
  expect(await own.heard('kpi_threshold_exceeded', 2)).toMatchObject([
    { kpi_value: 750, threshold_type: 'warning' },
    { kpi_value: 750, threshold_type: 'critical' },
  ]);
});
