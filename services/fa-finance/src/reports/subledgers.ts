import { Amount, Shape } from '@hearth/contracts';
import { inAmounts, plainRows } from '@hearth/platform';
import { Type } from 'typebox';
import { accountIdOf } from '../ledger/account.ts';
import { balancesOf } from '../ledger/balances.ts';
import { chart, onItsSide, type Purpose } from '../ledger/chart.ts';
import { residentMovements } from '../rent/movements.ts';
import { ofAccount, report } from './report.ts';

export const subledgers = report({
  name: 'subledgers',
  summary: 'Each control account beside the total of the records that it stands for',
  query: Shape({}),
  response: Shape({
    is_reconciled: Type.Boolean(),
    accounts: Type.Array(
      Shape({ ...ofAccount, subledger_balance: Amount, ledger_balance: Amount, difference: Amount }),
    ),
  }),
  compute: (_, { read, member }) =>
    read(async (db) => {
      const totals = await db.$queryRaw<{ purpose: Purpose; cents: bigint }[]>`
        with group_dealings as (
          select kind = 'repayment' as is_repayment, from_entity_id = organization_id as is_ours, amount_cents from intercompany_transactions)
        select purpose, coalesce(cents, 0)::bigint as cents from (values
          ('resident_receivables', (select sum(cents) from (${residentMovements}) m)),
          ('payer_receivables', (select sum(open_amount_cents) from payer_invoices)),
          ('claims_receivable', (select sum(receivable_cents) from practice_postings)),
          ('grants_receivable', (select sum(amount_cents) from drawdowns where status = 'requested')),
          ('due_from_affiliates', (select sum(case when is_repayment then -amount_cents else amount_cents end) from group_dealings where is_ours <> is_repayment)),
          ('investments', (select sum(amount_cents) from investments where status = 'active')),
          ('fixed_assets', (select sum(purchase_cost_cents) from assets where status = 'active')),
          ('accumulated_depreciation', (select -sum(total_depreciation_cents) from assets where status = 'active')),
          ('payables', (select sum(open_amount_cents) from bills)),
          ('reimbursements_payable', (select sum(approved_amount_cents) from expense_reports where status = 'approved')),
          ('due_to_affiliates', (select sum(case when is_repayment then -amount_cents else amount_cents end) from group_dealings where is_ours = is_repayment)),
          ('deferred_revenue', (select sum(total_cents - recognized_cents) from revenue_schedules)),
          ('credit_lines', (select sum(balance_cents) from credit_lines))
        ) totals (purpose, cents)`;
      const balances = await balancesOf(db, {});
      const accounts = plainRows(totals).flatMap(({ purpose, cents }) => {
        const { account_number, name, type } = chart[purpose];
        const account_id = accountIdOf(member.organizationId, account_number);
        const posted = balances.find((each) => each.account_id === account_id);
        const ledger_balance_cents = onItsSide(type, posted?.cents ?? 0);
        const row = {
          account_id,
          account_number,
          name: posted?.name ?? name,
          subledger_balance_cents: cents,
          ledger_balance_cents,
        };
        return posted || cents !== 0 ? [{ ...row, difference_cents: cents - ledger_balance_cents }] : [];
      });
      return inAmounts({ is_reconciled: accounts.every((each) => each.difference_cents === 0), accounts });
    }),
  table: ({ accounts }) => [
    ['Account', 'Name', 'Subledger', 'Ledger', 'Difference'],
    ...accounts.map((each) => [
      each.account_number,
      each.name,
      each.subledger_balance,
      each.ledger_balance,
      each.difference,
    ]),
  ],
});
