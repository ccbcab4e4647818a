import { projectBudgetExceeded, projectCreated } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, refuse, wrongStatus } from '@hearth/platform';
import { percentOf, sumOf } from '../records/arithmetic.ts';
import { tooMuch } from '../records/guards.ts';

export interface Plan {
  readonly name: string;
  readonly start_date: string;
  readonly end_date: string;
  /** Set for a grant: the most that can be drawn. */
  readonly award_cents?: number;
  readonly budget: readonly { readonly account_id: string; readonly amount_cents: number }[];
}

export interface Project extends Plan {
  readonly project_id: string;
  readonly project_number: string;
  readonly fund_id?: string;
  readonly budget_total_cents: number;
  readonly drawn_cents: number;
  readonly isOverBudget: boolean;
  readonly status: 'active' | 'closed';
}

export const opened = internal('fa_project_opened').of<Plan & Pick<Project, 'project_number' | 'fund_id'>>();
export const created = published(projectCreated);
const amended = internal('fa_project_amended').of<Plan>();
/** With an amount below zero, a request was called off. */
export const drawn = internal('fa_grant_drawn').of<{ cents: number }>();
const exceeded = published(projectBudgetExceeded);
const closed = internal('fa_project_closed').of<object>();

const totalOf = ({ budget }: Plan) => sumOf(budget, ({ amount_cents }) => amount_cents);

export const project = aggregate<Project>('project', { notFound: 'PROJECT_NOT_FOUND' })
  .startsWith(opened, ({ streamId, data }) => ({
    project_id: streamId,
    ...data,
    budget_total_cents: totalOf(data),
    drawn_cents: 0,
    isOverBudget: false,
    status: 'active',
  }))
  .on(created)
  .on(amended, (state, { data }) => ({
    ...state,
    ...data,
    budget_total_cents: totalOf(data),
    isOverBudget: state.isOverBudget && totalOf(data) <= state.budget_total_cents,
  }))
  .on(drawn, (state, { data }) => ({ ...state, drawn_cents: state.drawn_cents + data.cents }))
  .on(exceeded, (state) => ({ ...state, isOverBudget: true }))
  .on(closed, (state) => ({ ...state, status: 'closed' }));

type ProjectDecision = Decision<EventOf<typeof project>>;

export function amend(state: Project, plan: Plan): ProjectDecision {
  if (state.status !== 'active') return wrongStatus(state);
  if ((plan.award_cents ?? 0) < state.drawn_cents)
    return refuse('VALIDATION_FAILED', { field: 'award', minimum: state.drawn_cents / 100 });
  return [amended(plan)];
}

export function draw(state: Project, cents: number): ProjectDecision {
  if (state.status !== 'active') return wrongStatus(state);
  const left = (state.award_cents ?? 0) - state.drawn_cents;
  return cents > left ? tooMuch('amount', left) : [drawn({ cents })];
}

/** Said once, and again only after the budget has been raised. A project with no budget cannot exceed it. */
export function watchProject(
  { project_id, budget_total_cents: planned, isOverBudget }: Project,
  spent: number,
): ProjectDecision {
  if (isOverBudget || planned === 0 || spent <= planned) return [];
  return [
    exceeded({
      project_id,
      budget_variance: planned - spent,
      exceeded_percentage: percentOf(spent - planned, planned),
    }),
  ];
}

export const close = (state: Project): ProjectDecision =>
  state.status === 'active' ? [closed({})] : wrongStatus(state);
