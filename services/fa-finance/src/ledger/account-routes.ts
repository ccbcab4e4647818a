import { ById, Choice, Id, IsoDate, Label, Line, Shape, Version } from '@hearth/contracts';
import { addMonths, invalid, refuse } from '@hearth/platform';
import { Type } from 'typebox';
import { checkDimensions } from '../dimensions/checking.ts';
import { todayOf } from '../records/guards.ts';
import { allShown, versioned } from '../records/reading.ts';
import { collection, command, route } from '../toolkit.ts';
import { accountIdOf, changeAccount, chosenAccount, ledgerAccount, openAccount } from './account.ts';
import { accountTypes, cashCategories, chart, purposes } from './chart.ts';
import { isLocked, ledger, ledgerIdOf, ruleSet } from './ledger.ts';
import { fiscalYear, monthEnd, monthsOf, periodIdOf } from './periods.ts';
import { ledgerOf, openStandardAccount } from './posting.ts';
import { AccountNumber, Year } from './shapes.ts';

const { Optional } = Type;

export const accountEntity = collection(
  Shape({
    account_id: Id,
    organization_id: Id,
    account_number: AccountNumber,
    name: Line(200),
    type: Label(accountTypes),
    cash_category: Optional(Label(cashCategories)),
    is_control: Type.Boolean(),
    is_active: Type.Boolean(),
    version: Version,
  }),
  {
    type: 'fa_account',
    label: 'Ledger account',
    path: '/accounts',
    idField: 'account_id',
    notFound: 'LEDGER_ACCOUNT_NOT_FOUND',
    permissions: { view: 'fa.accounts.view', update: 'fa.accounts.update' },
    table: (db) => db.ledger_accounts,
    present: allShown,
    list: {
      summary: 'List the chart of accounts',
      filters: {
        type: Choice(accountTypes),
        is_active: Type.Boolean(),
        is_control: Type.Boolean(),
        is_bank: Type.Boolean(),
      },
      orderBy: [{ account_number: 'asc' }],
    },
  },
);

const configurable = purposes.filter((purpose) => !chart[purpose].is_control);
const PostingRule = Shape({ purpose: Label(configurable), account_id: Id, department_id: Optional(Id) });

export const accountRoutes = [
  accountEntity.list,

  command({
    method: 'POST',
    path: '/accounts',
    summary: 'Open an account. One with a cash_category is a bank account.',
    permission: 'fa.accounts.create',
    body: Shape({
      account_number: AccountNumber,
      name: Line(200),
      type: Choice(accountTypes),
      cash_category: Optional(Choice(cashCategories)),
    }),
    status: 201,
    writes: accountEntity,
    response: accountEntity.Record,
    async handle({ body }, work) {
      if (body.cash_category && body.type !== 'asset')
        throw invalid([{ field: 'cash_category', problem: 'is only for an asset' }]);
      const id = accountIdOf(work.organizationId, body.account_number);
      return versioned(work, await work.start(ledgerAccount, id, openAccount, { ...body, is_control: false }));
    },
  }),

  route({
    method: 'GET',
    path: '/standard-chart',
    summary: 'List the accounts of the standard chart that are not open yet, with the ids that they will have',
    permission: 'fa.accounts.view',
    response: Shape({
      unopened_accounts: Type.Array(
        Shape({
          account_id: Id,
          account_number: AccountNumber,
          name: Line(200),
          type: Label(accountTypes),
          cash_category: Optional(Label(cashCategories)),
          is_control: Type.Boolean(),
        }),
      ),
    }),
    handle: (_, { inspect }) =>
      inspect(async ({ find, organizationId }) => {
        const all = Object.values(chart).map((details) => ({
          account_id: accountIdOf(organizationId, details.account_number),
          ...details,
        }));
        const opened = await Promise.all(all.map(({ account_id }) => find(ledgerAccount, account_id)));
        return { unopened_accounts: all.filter((_account, index) => !opened[index]) };
      }),
  }),

  command({
    method: 'PUT',
    path: '/standard-chart',
    summary: 'Open each account of the standard chart that is not open yet',
    permission: 'fa.accounts.create',
    response: Shape({ accounts: Type.Array(Shape({ purpose: Label(purposes), account_id: Id })) }),
    handle: async (_, work) => ({
      accounts: await Promise.all(
        purposes.map(async (purpose) => ({ purpose, account_id: await openStandardAccount(work, purpose) })),
      ),
    }),
  }),

  command({
    method: 'PATCH',
    path: '/accounts/:id',
    summary: 'Rename an account, or stop its use in new documents',
    permission: 'fa.accounts.update',
    params: ById,
    target: ledgerAccount,
    body: Shape({ name: Optional(Line(200)), is_active: Optional(Type.Boolean()) }),
    writes: accountEntity,
    response: accountEntity.Record,
    async handle({ params: { id }, body: changes }, work) {
      const isInRule = Object.values((await ledgerOf(work)).rules).some(({ account_id }) => account_id === id);
      return versioned(work, await work.execute(ledgerAccount, id, changeAccount, { changes, isInRule }));
    },
  }),

  route({
    method: 'GET',
    path: '/posting-rules',
    summary: 'The account that takes each kind of amount',
    permission: 'fa.accounts.view',
    response: Shape({ posting_rules: Type.Array(PostingRule) }),
    async handle(_, { inspect, member }) {
      const { rules } = await inspect(ledgerOf);
      return {
        posting_rules: configurable.map((purpose) => ({
          purpose,
          ...(rules[purpose] ?? { account_id: accountIdOf(member.organizationId, chart[purpose].account_number) }),
        })),
      };
    },
  }),

  command({
    method: 'PUT',
    path: '/posting-rules/:purpose',
    summary: 'Send a kind of amount to another account from now on',
    permission: 'fa.accounts.update',
    params: Shape({ purpose: Choice(configurable) }),
    body: Shape({ account_id: Id, department_id: Optional(Id) }),
    response: PostingRule,
    async handle({ params: { purpose }, body }, work) {
      const { cash_category } = await chosenAccount(work, 'account_id', body.account_id, [chart[purpose].type]);
      if ((purpose === 'cash') !== (cash_category !== undefined))
        throw refuse('ACCOUNT_NOT_ALLOWED', { field: 'account_id', account_id: body.account_id });
      await checkDimensions(work, body);
      await work.append(ledger, ledgerIdOf(work.organizationId), ruleSet({ purpose, ...body }));
      return { purpose, ...body };
    },
  }),

  route({
    method: 'GET',
    path: '/fiscal-periods',
    summary: 'The twelve periods of a fiscal year, or else the last 24, latest first',
    permission: 'fa.ledger.view',
    query: Shape({ fiscal_year: Optional(Year) }),
    response: Shape({
      locked_through: Optional(IsoDate),
      fiscal_periods: Type.Array(
        Shape({
          fiscal_period_id: Id,
          name: Type.String(),
          start_date: IsoDate,
          end_date: IsoDate,
          status: Label(['open', 'locked']),
        }),
      ),
    }),
    handle: ({ query: { fiscal_year } }, { inspect }) =>
      inspect(async (work) => {
        const today = await todayOf(work);
        const months = fiscal_year
          ? monthsOf(await fiscalYear(work, fiscal_year))
          : monthsOf({ start: addMonths(today, -23), end: today }).reverse();
        const state = await ledgerOf(work);
        return {
          locked_through: state.lockedThrough,
          fiscal_periods: months.map((start_date) => ({
            fiscal_period_id: periodIdOf(work.organizationId, start_date),
            name: start_date.slice(0, 7),
            start_date,
            end_date: monthEnd(start_date),
            status: isLocked(state, start_date) ? 'locked' : 'open',
          })),
        };
      }),
  }),
];
