import { about, actorOf, moduleSetting, nextNumber, settingOf, type Work, wrongStatus } from '@hearth/platform';
import type { Verdict } from '../approvals/review.ts';
import { checkDimensions } from '../dimensions/checking.ts';
import { chosenAccount } from '../ledger/account.ts';
import { bankAccountId, dimensionsOf, pair, postFor } from '../ledger/posting.ts';
import { apportion } from '../records/arithmetic.ts';
import { pastDate, todayOf, totalOf } from '../records/guards.ts';
import {
  type Expense,
  type ExpenseReport,
  expenseReport,
  judge,
  reimbursed,
  submitted,
  violationsOf,
  written,
} from './report.ts';

const limit = (name: string, description: string, value: number) =>
  moduleSetting({ key: `fa.expense_${name}`, description, default: value, minimum: 0, maximum: 1_000_000 });

const receiptFrom = limit('receipt_from', 'An expense of this amount or more needs a receipt', 75);
const mostPerLine = limit('limit', 'An expense above this amount is against policy', 1000);
const maxAge = limit('max_age_days', 'An expense older than this many days is against policy', 60);
export const policySettings = [receiptFrom, mostPerLine, maxAge];

interface Submit {
  readonly purpose: string;
  readonly fund_id?: string;
  readonly lines: readonly (Expense & { readonly description: string })[];
}

export async function submitReport(work: Work, { purpose, fund_id, lines: expenses }: Submit): Promise<ExpenseReport> {
  const today = await todayOf(work);
  const policy = {
    receiptFromCents: Math.round(100 * (await settingOf(work, receiptFrom))),
    limitCents: Math.round(100 * (await settingOf(work, mostPerLine))),
    maxAgeDays: await settingOf(work, maxAge),
  };
  for (const line of expenses) {
    await pastDate(work, 'expense_date', line.expense_date);
    await chosenAccount(work, 'lines', line.account_id, ['expense']);
    await checkDimensions(work, { ...line, fund_id });
  }
  const lines = expenses.map(({ description: _description, ...line }) => ({
    ...line,
    violations: violationsOf(line, policy, today),
  }));
  const [id, employee_id, report_number] = [work.newId(), actorOf(work), await nextNumber(work, 'EXP')];
  const total = totalOf(lines.map(({ amount_cents }) => amount_cents));
  const both = { employee_id, has_policy_violations: lines.some(({ violations }) => violations.length > 0) };
  const typed = about(employee_id, { purpose, descriptions: expenses.map(({ description }) => description) });
  const { state } = await work.append(
    expenseReport,
    id,
    written({ ...both, report_number, fund_id, total_cents: total, lines }, typed),
    submitted({
      ...both,
      expense_report_id: id,
      total_amount: total,
      line_count: lines.length,
      submitted_by: employee_id,
      submitted_at: work.now,
    }),
  );
  return state;
}

const lastDayOf = ({ lines }: ExpenseReport) =>
  lines.reduce((last, { expense_date }) => (expense_date > last ? expense_date : last), '');

/** A report that is approved for less than it asks is cut in proportion on every line. */
export async function decideReport(
  work: Work,
  id: string,
  verdict: Verdict & { cents?: number },
): Promise<ExpenseReport> {
  const outcome = await work.execute(expenseReport, id, judge, verdict);
  const { lines, fund_id, approved_amount_cents: cents } = outcome.state;
  if (cents === undefined) return outcome.state;
  const shares = apportion(
    cents,
    lines.map(({ amount_cents }) => amount_cents),
  );
  await postFor(work, outcome, {
    date: lastDayOf(outcome.state),
    source: 'expenses',
    documentId: id,
    lines: [
      ...lines.map((line, index) => ({
        ...dimensionsOf({ ...line, fund_id }),
        account: line,
        cents: shares[index] ?? 0,
      })),
      { account: 'reimbursements_payable', fund_id, cents: -cents },
    ],
  });
  return outcome.state;
}

export async function reimburse(work: Work, id: string, given: { payment_date?: string; bank_account_id?: string }) {
  const state = await work.load(expenseReport, id);
  const { employee_id, approved_amount_cents: cents } = state;
  if (state.status !== 'approved' || cents === undefined) throw wrongStatus(state);
  const date = await pastDate(work, 'payment_date', given.payment_date, lastDayOf(state));
  const bank = { account_id: await bankAccountId(work, given.bank_account_id) };
  const payment = {
    reimbursement_payment_id: work.newId(),
    payment_number: await nextNumber(work, 'RMB'),
    employee_id,
    payment_amount: cents,
    journal_entry_id: work.newId(),
    processed_by: actorOf(work),
    processed_at: work.now,
  };
  const outcome = await work.append(expenseReport, id, reimbursed(payment));
  const lines = pair(cents, 'reimbursements_payable', bank, state);
  await postFor(work, outcome, { id: payment.journal_entry_id, date, source: 'expenses', documentId: id, lines });
  return outcome.state;
}
