import type { ApiClient } from '@hearth/platform';
import { nested } from '../../writing/values.ts';
import { choice, code, field, line, required } from '../fields.ts';
import { flag, type Kind } from '../kind.ts';
import { Claims, Directory, everyRecord, folded } from '../lookups.ts';

export interface Account {
  readonly account_id: string;
  readonly account_number: string;
  readonly name: string;
  readonly type: string;
}

export const accountNumber = code(/^\d[\dA-Z.-]{0,19}$/, 'an account number, which begins with a digit');

export const accountsBy = (api: ApiClient, key: 'account_number' | 'name', filter = '') =>
  new Directory(
    () => everyRecord<Account>(api, `/fa/accounts${filter}`),
    (account) => account[key],
  );

const type = choice({
  asset: [
    'assets',
    'bank',
    'current asset',
    'other current asset',
    'fixed asset',
    'other asset',
    'accounts receivable',
  ],
  liability: [
    'liabilities',
    'current liability',
    'other current liability',
    'long term liability',
    'accounts payable',
    'credit card',
  ],
  equity: ['net assets', 'fund balance'],
  revenue: ['revenues', 'income', 'other income'],
  expense: ['expenses', 'other expense', 'cost of goods sold'],
});

export const accounts: Kind = {
  permission: 'fa.accounts.create',
  entityType: 'fa_account',
  atOnce: 16,
  fields: [
    required(
      field('account_number', accountNumber, 'number', 'account no', 'account code', 'code', 'acct number', 'account'),
    ),
    required(field('name', line(200), 'account name', 'account', 'title')),
    required(field('type', type, 'account type')),
    field('cash_category', choice({ operating: [], payroll: [], reserve: [], grant: [], other: [] })),
  ],

  async *assemble(rows, { api }) {
    const [numbers, existing] = [new Claims(), accountsBy(api, 'account_number')];
    for await (const row of rows) {
      const { values } = row;
      const identity = folded(values.account_number);
      const [known] = await existing.all(identity);
      if (known && (known.type !== values.type || folded(known.name) !== folded(values.name)))
        flag(row, 'account_number', `is that of the ${known.type} account "${known.name}"`, 'ACCOUNT_NUMBER_TAKEN');
      numbers.take(row, 'account_number', identity, 'number');
      yield { identity, rows: [row], whole: { exists: known !== undefined } };
    }
  },

  write: async ({ identity, whole }, values, { post }) =>
    whole?.exists || post(identity, '/fa/accounts', nested(values), 'account_id'),
};
