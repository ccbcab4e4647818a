import { faBudgetApproved, faBudgetExceeded, faBudgetSubmitted } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published } from '@hearth/platform';
import { conclude, type Review, type Verdict, withReview } from '../approvals/review.ts';
import { percentOf } from '../records/arithmetic.ts';

export const budgetStatuses = ['submitted', 'approved', 'rejected', 'superseded'] as const;

export interface BudgetLine {
  readonly account_id: string;
  readonly amount_cents: number;
  /** Twelve, from the fiscal year's first month. */
  readonly monthly_cents: readonly number[];
}

export interface Drafted {
  readonly name: string;
  readonly fiscal_year: number;
  readonly start_date: string;
  readonly end_date: string;
  readonly fund_id?: string;
  readonly department_id?: string;
  readonly warning_percent: number;
  readonly critical_percent: number;
  readonly total_revenue_cents: number;
  readonly total_expenses_cents: number;
  readonly submitted_by: string;
  readonly lines: readonly BudgetLine[];
}

export interface Budget extends Drafted, Review {
  readonly budget_id: string;
  readonly status: (typeof budgetStatuses)[number];
  readonly alerts: readonly {
    readonly account_id: string;
    readonly threshold_type: 'warning' | 'critical';
    readonly actual_cents: number;
    readonly triggered_by_entry_id: string;
  }[];
}

export const drafted = internal('fa_budget_drafted').of<Drafted>();
export const submitted = published(faBudgetSubmitted);
const approved = published(faBudgetApproved);
export const superseded = internal('fa_budget_superseded').of<object>();
const exceeded = published(faBudgetExceeded);

export const budget = withReview(
  aggregate<Budget>('budget', { notFound: 'BUDGET_NOT_FOUND' })
    .startsWith(drafted, ({ streamId, data }) => ({ budget_id: streamId, ...data, status: 'submitted', alerts: [] }))
    .on(submitted)
    .on(approved)
    .on(superseded, (state) => ({ ...state, status: 'superseded' }))
    .on(exceeded, (state, { data: { account_id, threshold_type, actual_amount, triggered_by_entry_id } }) => ({
      ...state,
      alerts: [...state.alerts, { account_id, threshold_type, actual_cents: actual_amount, triggered_by_entry_id }],
    })),
);

type BudgetDecision = Decision<EventOf<typeof budget>>;

export const enacted = internal('fa_budget_enacted').of<{ budgetId: string }>();

/** The id of the one budget in force for a year, fund and department. */
export const budgetInForce = aggregate<string>('budget_in_force').startsWith(enacted, ({ data }) => data.budgetId);

export function judge(state: Budget, verdict: Verdict, now: string): BudgetDecision {
  const { budget_id, fiscal_year, fund_id, department_id, total_expenses_cents: total_amount } = state;
  const approval = approved({
    budget_id,
    fiscal_year,
    fund_id,
    department_id,
    total_amount,
    approved_by: verdict.by,
    approved_at: now,
    approval_level: 1,
  });
  return conclude(state, verdict, budget_id, verdict.approved ? [approval] : []);
}

export interface Spending {
  readonly account_id: string;
  /** In the budget's year, fund and department, with this entry. */
  readonly cents: number;
  readonly entryId: string;
}

/** Each account raises each alert once. It is a warning from reaching its threshold, and critical from passing its own. */
export function watch(state: Budget, { account_id, cents, entryId }: Spending, now: string): BudgetDecision {
  const { budget_id, fund_id, department_id } = state;
  const planned = state.lines.find((line) => line.account_id === account_id)?.amount_cents;
  if (state.status !== 'approved' || planned === undefined || cents <= 0) return [];
  const isCritical = cents * 100 > planned * state.critical_percent;
  if (!isCritical && cents * 100 < planned * state.warning_percent) return [];
  const threshold_type = isCritical ? 'critical' : 'warning';
  const raised = state.alerts.filter((alert) => alert.account_id === account_id);
  if (raised.some((alert) => alert.threshold_type === 'critical' || !isCritical)) return [];
  return [
    exceeded({
      budget_id,
      account_id,
      fund_id,
      department_id,
      budget_amount: planned,
      actual_amount: cents,
      variance_percent: percentOf(cents - planned, planned),
      threshold_type,
      triggered_by_entry_id: entryId,
      triggered_at: now,
    }),
  ];
}
