import { eventually, newTenant } from '@hearth/platform/testing';

/** A tenant with the standard chart and three expense accounts. The admin enters documents, and the controller approves. */
export async function newBooks() {
  const tenant = await newTenant();
  const { admin } = tenant;
  const open = async (account_number: string, name: string) =>
    (await admin.post<{ account_id: string }>('/fa/accounts', { account_number, name, type: 'expense' })).account_id;
  const [controller, chart, wages, utilities, supplies] = await Promise.all([
    tenant.as('finance'),
    admin.call<{ accounts: { purpose: string; account_id: string }[] }>('PUT', '/fa/standard-chart'),
    open('5000', 'Wages'),
    open('5100', 'Utilities'),
    open('5200', 'Supplies'),
  ]);
  const accounts: Record<string, string> = {
    ...Object.fromEntries(chart.accounts.map((each) => [each.purpose, each.account_id])),
    wages,
    utilities,
    supplies,
  };

  return {
    tenant,
    admin,
    controller,
    accounts,
    approve: (path: string, more = {}) => controller.post(`/fa${path}/approve`, { approved: true, ...more }),
    /** Posts a manual entry between two of `accounts`. */
    enter: (entry_date: string, amount: number, debit: string, credit: string, dimensions = {}) =>
      admin.post('/fa/journal-entries', {
        entry_date,
        description: `${debit} from ${credit}`,
        lines: [
          { account_id: accounts[debit], debit: amount, ...dimensions },
          { account_id: accounts[credit], credit: amount, ...dimensions },
        ],
      }),
    /** Debits less credits by account name, without the accounts that stand at nothing. */
    balances: async (query = '') => {
      const report = await admin.get<{ accounts: { name: string; debit: number; credit: number }[] }>(
        `/fa/reports/trial-balance?${query}`,
      );
      return Object.fromEntries(
        report.accounts.flatMap(({ name, debit, credit }) => (debit === credit ? [] : [[name, debit - credit]])),
      );
    },
    async periodId(month: string) {
      const year = await admin.get<{ fiscal_periods: { name: string; fiscal_period_id: string }[] }>(
        `/fa/fiscal-periods?fiscal_year=${month.slice(0, 4)}`,
      );
      return year.fiscal_periods.find(({ name }) => name === month)?.fiscal_period_id;
    },
    erase: (personId: string) =>
      tenant.operator.call('PUT', `/pf/organizations/${tenant.id}/erasures/${personId}`, { reason: 'Asked' }),
    /** An event's payloads, once this many have gone through Kafka. */
    heard: (event: string, count = 1) =>
      eventually(async () => {
        const payloads = await tenant.published(event);
        if (payloads.length < count) throw new Error(`${payloads.length} of ${count} ${event}`);
        return payloads;
      }),
  };
}

/** The code and details with which a request was refused. */
export const refusalOf = (request: Promise<unknown>) =>
  request.then(
    () => 'accepted',
    (error: { code: string; details: object }) => [error.code, error.details],
  );
