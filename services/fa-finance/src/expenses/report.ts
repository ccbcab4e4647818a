import {
  faExpenseReportApproved,
  faExpenseReportRejected,
  faExpenseReportSubmitted,
  faReimbursementProcessed,
} from '@hearth/contracts';
import {
  aggregate,
  type Decision,
  daysBetween,
  derivedId,
  type EventOf,
  internal,
  published,
  wrongStatus,
} from '@hearth/platform';
import { conclude, type Review, type Verdict, withReview } from '../approvals/review.ts';
import type { Dimensions } from '../ledger/ledger.ts';
import { tooMuch } from '../records/guards.ts';

export const reportStatuses = ['submitted', 'approved', 'rejected', 'withdrawn', 'reimbursed'] as const;
export const violations = ['no_receipt', 'over_limit', 'too_old'] as const;

export interface Expense extends Omit<Dimensions, 'fund_id'> {
  readonly expense_date: string;
  readonly account_id: string;
  readonly amount_cents: number;
  readonly has_receipt: boolean;
}

export interface Policy {
  readonly receiptFromCents: number;
  readonly limitCents: number;
  readonly maxAgeDays: number;
}

/** A violation does not stop a report. It is shown to whoever approves it. */
export function violationsOf(expense: Expense, policy: Policy, today: string) {
  const isBroken = {
    no_receipt: !expense.has_receipt && expense.amount_cents >= policy.receiptFromCents,
    over_limit: expense.amount_cents > policy.limitCents,
    too_old: daysBetween(expense.expense_date, today) > policy.maxAgeDays,
  };
  return violations.filter((each) => isBroken[each]);
}

interface Written {
  readonly report_number: string;
  readonly employee_id: string;
  readonly fund_id?: string;
  readonly total_cents: number;
  readonly has_policy_violations: boolean;
  readonly lines: readonly (Expense & { readonly violations: readonly string[] })[];
}

export interface ExpenseReport extends Written, Review {
  readonly expense_report_id: string;
  readonly purpose?: string;
  readonly lines: readonly (Written['lines'][number] & { readonly description?: string })[];
  readonly status: (typeof reportStatuses)[number];
  readonly approved_amount_cents?: number;
  readonly payment_number?: string;
}

export const written = internal('fa_expense_report_written')
  .of<Written>()
  .withPersonal<{ purpose: string; descriptions: readonly string[] }>();
export const submitted = published(faExpenseReportSubmitted);
const approved = published(faExpenseReportApproved);
const rejected = published(faExpenseReportRejected);
const withdrawn = internal('fa_expense_report_withdrawn').of<object>();
export const reimbursed = published(faReimbursementProcessed);

export const expenseReport = withReview(
  aggregate<ExpenseReport>('expense_report', { notFound: 'EXPENSE_REPORT_NOT_FOUND' })
    .startsWith(written, ({ streamId, data, personal }) => ({
      expense_report_id: streamId,
      ...data,
      purpose: personal?.purpose,
      lines: data.lines.map((line, index) => ({ ...line, description: personal?.descriptions[index] })),
      status: 'submitted',
      submitted_by: data.employee_id,
    }))
    .on(submitted)
    .on(approved, (state, { data }) => ({ ...state, approved_amount_cents: data.total_amount }))
    .on(rejected)
    .on(withdrawn, (state) => ({ ...state, status: 'withdrawn' }))
    .on(reimbursed, (state, { data }) => ({ ...state, status: 'reimbursed', payment_number: data.payment_number })),
);

type ReportDecision = Decision<EventOf<typeof expenseReport>>;

export function judge(state: ExpenseReport, verdict: Verdict & { cents?: number }, now: string): ReportDecision {
  const { expense_report_id, report_number, employee_id, total_cents } = state;
  const { cents = total_cents, by, requestId = derivedId(expense_report_id, 'approval') } = verdict;
  if (cents > total_cents) return tooMuch('approved_amount', total_cents);
  const heading = { expense_report_id, report_number, employee_id };
  return conclude(state, verdict, employee_id, [
    verdict.approved
      ? approved({ ...heading, total_amount: cents, approved_by: by, approved_at: now, approval_id: requestId })
      : rejected({ ...heading, rejected_by: by, rejected_at: now }),
  ]);
}

export const withdraw = (state: ExpenseReport): ReportDecision =>
  state.status === 'submitted' ? [withdrawn({})] : wrongStatus(state);
