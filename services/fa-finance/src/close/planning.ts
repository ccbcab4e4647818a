import { addMonths, derivedId, invalid, type Work } from '@hearth/platform';
import { fiscalYearAt, monthsBetween, periodWithId } from '../ledger/periods.ts';
import { close, type Planned, plan } from './close.ts';

interface Step {
  readonly name: string;
  /** Numbers of earlier tasks, from 1. */
  readonly after?: readonly number[];
}

const USUAL_TASKS: readonly Step[] = [
  { name: 'Enter and approve all bills and expense reports' },
  { name: 'Review receivables and write off bad debts' },
  { name: 'Post depreciation' },
  { name: 'Recognize revenue' },
  { name: 'Allocate indirect costs', after: [1, 3] },
  { name: 'Reconcile each bank account', after: [1] },
  { name: 'Review the statements and subledgers', after: [2, 4, 5, 6] },
];

const MONTHS = { month: 1, quarter: 3, year: 12 };

export async function planClose(
  work: Work,
  given: Pick<Planned, 'period_type' | 'fiscal_period_id'> & { tasks?: readonly Step[] },
) {
  const { period_type, fiscal_period_id, tasks: steps = USUAL_TASKS } = given;
  const { end } = await periodWithId(work, fiscal_period_id);
  const year = await fiscalYearAt(work, end);
  const elapsed = monthsBetween(year.start, end) + 1;
  if (elapsed % MONTHS[period_type] !== 0)
    throw invalid([{ field: 'fiscal_period_id', problem: `is not the last month of a fiscal ${period_type}` }]);

  const id = derivedId(fiscal_period_id, 'close', period_type);
  const tasks = steps.map(({ name, after = [] }, index) => {
    if (after.some((number) => number > index))
      throw invalid([{ field: 'tasks', problem: 'may each depend only on earlier ones' }]);
    return { task_id: derivedId(id, index + 1), name, depends_on: after.map((number) => derivedId(id, number)) };
  });
  const names = { month: end.slice(0, 7), quarter: `FY${year.year} Q${elapsed / 3}`, year: `FY${year.year}` };
  return work.start(close, id, plan, {
    period_name: names[period_type],
    period_type,
    fiscal_period_id,
    period_start_date: addMonths(end, 1 - MONTHS[period_type], 1),
    period_end_date: end,
    tasks,
  });
}
