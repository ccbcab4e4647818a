import {
  Amount,
  compensationCostAllocated,
  Id,
  IsoDate,
  MeritIncreaseCost,
  Shape,
  toAmount,
  toCents,
} from '@hearth/contracts';
import {
  about,
  addMonths,
  aggregate,
  asDate,
  consumer,
  daysBetween,
  type Feature,
  internal,
  notice,
  plainRows,
  type Row,
} from '@hearth/platform';
import { Type } from 'typebox';
import type { pay_changesModel } from '../../prisma/generated/models.ts';
import { job, query, react, stateView } from '../toolkit.ts';

const { Optional } = Type;

type Raise = Row<pay_changesModel>;
type Told = Omit<Raise, 'annual_cost_cents'> & { readonly employee_id: string };

const costed = internal('fa_raise_costed')
  .of<Omit<Raise, 'annual_cost_cents'>>()
  .withPersonal<Pick<Raise, 'annual_cost_cents'>>();

const raise = aggregate<Raise>('raise').startsWith(costed, ({ data, personal }) => ({ ...data, ...personal }));

/** No topic carries pay, so the amount is fetched. */
const costRaise = job<Told>('cost_raise', async ({ employee_id, ...facts }, { api, finish }) => {
  const id = facts.merit_increase_id;
  const { annual_cost_impact: cost } = await (await api()).get<MeritIncreaseCost>(`/hr/service/merit-increases/${id}`);
  const event = costed(facts, about(employee_id, { annual_cost_cents: cost && toCents(cost) }));
  await finish(({ start }) => start(raise, id, (existing) => (existing ? [] : [event]), undefined));
});

// merit_increase_approved reports the same raise, and must not count it again.
const followRaises = react(
  compensationCostAllocated,
  async ({ payload: { merit_increase_id, employee_id, department_id, effective_date } }, { schedule }) =>
    schedule(costRaise, { merit_increase_id, employee_id, department_id, effective_date }),
);

export const raises: Feature = {
  aggregates: [raise],
  views: [stateView('pay_changes', raise, (state) => [state])],
  consumers: [consumer('raises', [followRaises])],
  jobs: [costRaise],
  notices: [
    notice(compensationCostAllocated, {
      title: "A raise adds to a department's costs from {effective_date}",
      link: '/fa/reports/raises',
      to: { permission: 'fa.budgets.create' },
    }),
  ],
  routes: [
    query({
      path: '/reports/raises',
      summary:
        'What the raises that take effect in twelve months add to each department: in those months, and in a full year',
      // In a small department this tells one person's raise, so the auditor's grant does not cover it.
      permission: 'fa.raises.read',
      query: Shape({ from_date: IsoDate }),
      response: Shape({
        departments: Type.Array(
          Shape({
            department_id: Optional(Id),
            raise_count: Type.Integer(),
            cost_in_period: Amount,
            annual_cost: Amount,
          }),
        ),
      }),
      async handle({ query: { from_date } }, db) {
        const until = addMonths(from_date, 12);
        const where = { effective_date: { gte: asDate(from_date), lt: asDate(until) } };
        const rows = plainRows(await db.pay_changes.findMany({ where, orderBy: { department_id: 'asc' } }));
        const departments = [...Map.groupBy(rows, (row) => row.department_id)].map(([department_id, all]) => {
          const total = (share: (day: string) => number) =>
            toAmount(
              all.reduce((sum, row) => sum + Math.round((row.annual_cost_cents ?? 0) * share(row.effective_date)), 0),
            );
          return {
            department_id,
            raise_count: all.length,
            cost_in_period: total((day) => daysBetween(day, until) / daysBetween(from_date, until)),
            annual_cost: total(() => 1),
          };
        });
        return { departments };
      },
    }),
  ],
};
