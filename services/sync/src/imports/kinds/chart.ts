import type { ApiClient } from '@hearth/platform';
import { code } from '../fields.ts';
import type { Writer } from '../kind.ts';
import { everyRecord } from '../lookups.ts';

// Finance opens each of its standard accounts when it first needs it. A file may name one before that.

export interface Account {
  readonly account_id: string;
  readonly account_number: string;
  readonly name: string;
  readonly type: string;
  readonly cash_category?: string;
  readonly is_control: boolean;
  /** Missing if it is not open yet. */
  readonly is_active?: boolean;
}

export const accountNumber = code(/^\d[\dA-Z.-]{0,19}$/, 'an account number, which begins with a digit');

export async function chartOf(api: ApiClient): Promise<Account[]> {
  const { unopened_accounts } = await api.get<{ unopened_accounts: Account[] }>('/fa/standard-chart');
  const open = await everyRecord<Account>(api, '/fa/accounts');
  return [
    ...open,
    ...unopened_accounts.filter(({ account_id }) => !open.some((each) => each.account_id === account_id)),
  ];
}

/** For a unit's `whole`: those of its accounts that must be opened first. */
export const unopenedAmong = (accounts: readonly (Account | undefined)[]) => ({
  unopened: accounts.flatMap((account) => (account && account.is_active === undefined ? account.account_id : [])),
});

export async function openAccounts({ api, once }: Writer, unopened: unknown): Promise<void> {
  for (const id of Array.isArray(unopened) ? unopened : [])
    await once(`open ${id}`, () => api.call('PUT', '/fa/standard-chart').then(() => String(id)));
}
