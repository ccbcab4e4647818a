import type { DemoApi } from './api.ts';

/** What the parts of finance's demo share. */
export interface Books {
  readonly api: DemoApi;
  /** By purpose for the standard chart, and by key for the rest. */
  readonly accounts: Readonly<Record<string, string>>;
  /** Posts below `/fa` once per key, and resolves to one field of the answer. */
  readonly add: (key: string, path: string, body: unknown, field?: string) => Promise<string>;
  /** As the finance user, since the administrator has submitted it. */
  readonly approve: (path: string) => Promise<unknown>;
  readonly periodAt: (daysAgo: number) => string | undefined;
}

const OWN_ACCOUNTS = {
  savings: ['1020', 'Reserve savings', 'asset', 'reserve'],
  wages: ['5000', 'Wages', 'expense'],
  utilities: ['5100', 'Utilities', 'expense'],
  supplies: ['5200', 'House supplies', 'expense'],
  repairs: ['5300', 'Repairs', 'expense'],
  travel: ['5400', 'Travel', 'expense'],
  bank_fees: ['5900', 'Bank fees', 'expense'],
};

export async function openBooks(api: DemoApi): Promise<Books> {
  const add: Books['add'] = async (key, path, body, field = '') =>
    (await api.create<Record<string, string>>(`fa ${key}`, `/fa${path}`, body))[field] ?? '';
  const [standard, own, { fiscal_periods }] = await Promise.all([
    api.client.call<{ accounts: { purpose: string; account_id: string }[] }>('PUT', '/fa/standard-chart'),
    Promise.all(
      Object.entries(OWN_ACCOUNTS).map(async ([key, [account_number, name, type, cash_category]]) => [
        key,
        await add(key, '/accounts', { account_number, name, type, cash_category }, 'account_id'),
      ]),
    ),
    api.client.get<{ fiscal_periods: { name: string; fiscal_period_id: string }[] }>('/fa/fiscal-periods'),
  ]);
  return {
    api,
    add,
    accounts: Object.fromEntries([
      ...standard.accounts.map(({ purpose, account_id }) => [purpose, account_id]),
      ...own,
    ]),
    approve: (path) => api.as('finance').create(`fa approve ${path}`, `/fa${path}/approve`, { approved: true }),
    periodAt: (days) => fiscal_periods.find(({ name }) => api.daysAgo(days).startsWith(name))?.fiscal_period_id,
  };
}
