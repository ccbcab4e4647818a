import { nested } from '../../writing/values.ts';
import { choice, field, line, required } from '../fields.ts';
import { flag, type Kind } from '../kind.ts';
import { Claims, Directory, folded } from '../lookups.ts';
import { accountNumber, chartOf, openAccounts, unopenedAmong } from './chart.ts';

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
    const [numbers, existing] = [
      new Claims(),
      new Directory(
        () => chartOf(api),
        ({ account_number }) => account_number,
      ),
    ];
    for await (const row of rows) {
      const { values } = row;
      const identity = folded(values.account_number);
      const [known] = await existing.all(identity);
      if (known && (known.type !== values.type || folded(known.name) !== folded(values.name)))
        flag(row, 'account_number', `is that of the ${known.type} account "${known.name}"`, 'ACCOUNT_NUMBER_TAKEN');
      numbers.take(row, 'account_number', identity, 'number');
      yield { identity, rows: [row], whole: { exists: known !== undefined, ...unopenedAmong([known]) } };
    }
  },

  write: ({ identity, whole }, values, writer) =>
    whole?.exists
      ? openAccounts(writer, whole.unopened)
      : writer.post(identity, '/fa/accounts', nested(values), 'account_id'),
};
