import type { Credentials, MemberClient } from '@hearth/platform/runtime';
import type { DemoApi } from './api.ts';
import { type Books, openBooks } from './books.ts';
import { loadPayables } from './payables.ts';

/** A second organization, whose administrator is the same person as the demo's. */
export interface Affiliate {
  readonly client: MemberClient;
  readonly credentials: Credentials;
}

const OPENED_DAYS_AGO = 200;

const entry = (
  { api, accounts, add }: Books,
  daysAgo: number,
  description: string,
  amounts: Record<string, number>,
  where = {},
) =>
  add(`${description} ${daysAgo}`, '/journal-entries', {
    entry_date: api.daysAgo(daysAgo),
    description,
    lines: Object.entries(amounts).map(([key, amount]) => ({
      account_id: accounts[key],
      ...(amount > 0 ? { debit: amount } : { credit: -amount }),
      ...where,
    })),
  });

async function runHouses(books: Books) {
  const { api, accounts, add, approve } = books;
  const planned = {
    service_revenue: 120_000,
    rent_revenue: 14_000,
    wages: 96_000,
    utilities: 5800,
    repairs: 2500,
    supplies: 6000,
  };
  const lines = Object.entries(planned).map(([key, amount]) => ({ account_id: accounts[key], amount }));
  const [department_id, budget_id] = await Promise.all([
    add('department', '/departments', { name: 'Peer support' }, 'department_id'),
    add(
      'budget',
      '/budgets',
      { name: 'Operating budget', fiscal_year: Number(api.daysAgo(0).slice(0, 4)), lines },
      'budget_id',
    ),
  ]);
  await approve(`/budgets/${budget_id}`);
  await Promise.all(
    [185, 155, 125, 95, 65, 35, 5].map((daysAgo, month) => {
      const [earned, wages, utilities] = [14_200 + 650 * month, 11_400 + 240 * month, 780 + 95 * (month % 3)];
      const amounts = { service_revenue: -earned, wages, utilities, cash: earned - wages - utilities };
      return entry(books, daysAgo, 'Peer support, by month', amounts, { department_id });
    }),
  );
}

async function runGrant(books: Books) {
  const { api, accounts, add, periodAt } = books;
  const fund_id = await add(
    'fund',
    '/funds',
    { name: 'Outreach grant', restriction: 'temporarily_restricted' },
    'fund_id',
  );
  const budget = [
    { account_id: accounts.wages, amount: 30_000 },
    { account_id: accounts.travel, amount: 2400 },
    { account_id: accounts.indirect_costs_charged, amount: 3600 },
  ];
  const grant = {
    name: 'Street outreach',
    start_date: api.daysAgo(150),
    end_date: api.daysAgo(-215),
    award: 36_000,
    fund_id,
    budget,
  };
  const project_id = await add('grant', '/projects', grant, 'project_id');
  const [drawdown, pool_id] = await Promise.all([
    add('first draw', '/drawdowns', { project_id, amount: 6000, request_date: api.daysAgo(60) }, 'drawdown_id'),
    add('pool', '/idc/pools', { name: 'Overhead', account_ids: [accounts.utilities, accounts.repairs] }, 'pool_id'),
    add('second draw', '/drawdowns', { project_id, amount: 3500, request_date: api.daysAgo(6) }),
    entry(books, 45, 'Outreach staff and mileage', { wages: 7200, travel: 410, cash: -7610 }, { fund_id, project_id }),
  ]);
  await add('draw received', `/drawdowns/${drawdown}/receive`, { received_date: api.daysAgo(41) });
  const rate = await add(
    'rate',
    '/idc/rates',
    { pool_id, fiscal_year: Number(api.daysAgo(45).slice(0, 4)), negotiated_rate: 0.15 },
    'rate_id',
  );
  await add('allocation', `/idc/rates/${rate}/allocate`, { fiscal_period_id: periodAt(45) });
}

async function billTheCounty({ api, add, periodAt }: Books) {
  const payer_id = await add('county', '/payers', { name: 'Palo Seco County Re-entry Office' }, 'payer_id');
  const contract = {
    name: 'Two reserved beds',
    method: 'daily',
    total: 14_600,
    payer_id,
    date: api.daysAgo(80),
    start_date: api.daysAgo(80),
    end_date: api.daysAgo(-284),
  };
  const invoice_id = await add('contract', '/revenue/schedules', contract, 'invoice_id');
  const { invoices } = await api.client.get<{ invoices: { episode_id: string; open_amount: number }[] }>(
    '/fa/invoices',
  );
  const [{ episode_id } = {}] = invoices.filter(({ open_amount }) => open_amount > 0);
  await Promise.all([
    add('county pays', '/payer-payments', {
      payer_id,
      payment_date: api.daysAgo(44),
      applied_invoices: [{ invoice_id, amount: 7300 }],
    }),
    add('recognition', '/revenue/recognize', { recognition_date: api.daysAgo(21), fiscal_period_id: periodAt(21) }),
    add('voucher', '/payer-shares', { episode_id, payer_id, amount: 100, reason: 'Housing voucher' }),
  ]);
}

async function keepCapital({ api, add }: Books) {
  const van = {
    asset_name: 'Passenger van',
    in_service_date: api.daysAgo(700),
    brought_in_on: api.daysAgo(OPENED_DAYS_AGO),
    method: 'straight_line',
    useful_life_months: 84,
    purchase_cost: 38_600,
    salvage_value: 5000,
  };
  const [line] = await Promise.all([
    add('line', '/credit-lines', { name: 'Working capital line', credit_limit: 25_000 }, 'credit_line_id'),
    add('van', '/assets', van),
    add('laptops', '/assets', {
      asset_name: 'Staff laptops',
      in_service_date: api.daysAgo(110),
      method: 'declining_balance',
      useful_life_months: 36,
      purchase_cost: 4500,
    }),
    add('deposit', '/investments', {
      investment_type: 'Certificate of deposit',
      amount: 10_000,
      purchase_date: api.daysAgo(160),
      maturity_date: api.daysAgo(-20),
      interest_rate: 4.1,
    }),
    add('cash days', '/kpis', {
      kpi_name: 'Days of cash',
      metric: 'days_cash_on_hand',
      target_value: 120,
      warning_threshold: 90,
      critical_threshold: 30,
    }),
    add('margin', '/kpis', {
      kpi_name: 'Operating margin',
      metric: 'operating_margin',
      target_value: 8,
      warning_threshold: 3,
      critical_threshold: 0,
    }),
    add('receivables', '/kpis', {
      kpi_name: 'Owed to us',
      metric: 'receivables',
      warning_threshold: 10_000,
      critical_threshold: 25_000,
    }),
  ]);
  await add('borrowing', `/credit-lines/${line}/draw`, { amount: 6000, date: api.daysAgo(100) });
  await add('depreciation', '/assets/depreciation/process', {
    depreciation_month: `${api.daysAgo(31).slice(0, 7)}-01`,
  });
}

async function importStatement(books: Books) {
  const { api, accounts } = books;
  await Promise.all([
    entry(books, 12, 'Transfer to reserve', { savings: 1500, cash: -1500 }),
    entry(books, 3, 'Transfer to reserve', { savings: 750, cash: -750 }),
  ]);
  const file = `Date,Description,Amount\n${api.daysAgo(11)},TRANSFER FROM CHECKING,1500.00\n${api.daysAgo(2)},MONTHLY SERVICE FEE,-12.00\n`;
  await api.client.post(
    `/fa/bank-statements?bank_account_id=${accounts.savings}&opening_balance=20000&closing_balance=21488`,
    Buffer.from(file),
    { 'content-type': 'text/csv' },
  );
}

async function closeMonths({ api, add, approve, periodAt }: Books) {
  async function begin(daysAgo: number, tasks?: object[]) {
    const plan = { period_type: 'month', fiscal_period_id: periodAt(daysAgo), tasks };
    const close = await api.create<{ close_period_id: string; tasks: { task_id: string }[] }>(
      `fa close ${daysAgo}`,
      '/fa/close/periods',
      plan,
    );
    const path = `/close/periods/${close.close_period_id}`;
    await add(`start ${daysAgo}`, `${path}/start`, undefined);
    const change = { status: 'completed', assigned_to: api.client.userId };
    await api.client.call('PATCH', `/fa${path}/tasks/${close.tasks[0]?.task_id}`, change, {
      'idempotency-key': `demo fa task ${daysAgo}`,
    });
    return path;
  }
  const [first] = await Promise.all([begin(OPENED_DAYS_AGO, [{ name: 'Agree the opening balances' }]), begin(31)]);
  await add('submit', `${first}/submit`, undefined);
  await approve(first);
}

async function formGroup({ api, add }: Books, { client, credentials }: Affiliate) {
  await Promise.all([
    client.post(
      '/fa/accounts',
      { account_number: '5500', name: 'Management fees', type: 'expense' },
      { 'idempotency-key': 'demo fa fees' },
    ),
    api.create('fa link', '/pf/me/memberships', credentials),
  ]);
  const fee = {
    kind: 'charge',
    transaction_date: api.daysAgo(15),
    amount: 1200,
    from_account_number: '4100',
    to_account_number: '5500',
  };
  await add('fee', '/intercompany/transactions', { ...fee, to_entity_id: client.organizationId });
  return add(
    'group',
    '/consolidations',
    { name: 'Juniper Row group', as_of_date: api.daysAgo(0), organization_ids: [client.organizationId] },
    'consolidation_id',
  );
}

export async function loadFinance(api: DemoApi, affiliate: Affiliate): Promise<void> {
  const books = await openBooks(api);
  await entry(books, OPENED_DAYS_AGO, 'Opening balances', {
    cash: 42_000,
    savings: 20_000,
    opening_net_assets: -62_000,
  });
  const parts = [runHouses, runGrant, billTheCounty, keepCapital, importStatement, loadPayables];
  const [consolidation] = await Promise.all([formGroup(books, affiliate), ...parts.map((load) => load(books))]);
  await Promise.all([
    closeMonths(books),
    books.add('consolidated', `/consolidations/${consolidation}/complete`, undefined),
  ]);
}
