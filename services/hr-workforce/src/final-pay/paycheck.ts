import { hrFinalPaycheckStatusChanged } from '@hearth/contracts';
import {
  addMonths,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  outOfRange,
  published,
  type Row,
  wrongStatus,
} from '@hearth/platform';
import type { final_paychecksModel } from '../../prisma/generated/models.ts';

export const paycheckStatuses = ['due', 'overdue', 'paid'] as const;

export type Paycheck = Row<final_paychecksModel>;
type Terms = Omit<Paycheck, 'status' | 'paid_on'>;

export const owed = internal('hr_final_paycheck_owed').of<Terms>();
export const paid = internal('hr_final_paycheck_paid').of<{ paid_on: string }>();
export const statusChanged = published(hrFinalPaycheckStatusChanged);

export const paycheck = aggregate<Paycheck>('final_paycheck', { notFound: 'FINAL_PAYCHECK_NOT_FOUND' })
  .startsWith(owed, ({ data }) => ({ ...data, status: 'due' }))
  .on(paid, (state, { data }) => ({ ...state, ...data }))
  .on(statusChanged, (state, { data }) => ({ ...state, status: data.new_status }));

type PaycheckDecision = Decision<EventOf<typeof paycheck>>;

const becomes = ({ request_id, employee_id }: Terms, new_status: (typeof paycheckStatuses)[number]) =>
  statusChanged({ request_id, employee_id, new_status });

export const owe = (existing: Paycheck | undefined, terms: Terms): PaycheckDecision =>
  existing ? [] : [owed(terms), becomes(terms, 'due')];

export const watch = (state: Paycheck, today: string): PaycheckDecision =>
  state.status === 'due' && state.due_date < today ? [becomes(state, 'overdue')] : [];

export function pay(state: Paycheck, { paid_on, today }: { paid_on: string; today: string }): PaycheckDecision {
  if (state.status === 'paid') return wrongStatus(state);
  return (
    outOfRange('paid_on', paid_on, addMonths(state.termination_date, -1), today) ?? [
      paid({ paid_on }),
      becomes(state, 'paid'),
    ]
  );
}
