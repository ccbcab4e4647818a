import {
  Amount,
  ById,
  Choice,
  Id,
  IsoDate,
  Label,
  Line,
  NonNegativeAmount,
  PositiveAmount,
  Shape,
  toCents,
} from '@hearth/contracts';
import { inAmounts, invalid, nextNumber, refuse, type Work } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import { checkDimensions } from '../dimensions/checking.ts';
import { ledgerAccount } from '../ledger/account.ts';
import { balancesOf } from '../ledger/balances.ts';
import { MAX_LINES } from '../ledger/shapes.ts';
import { percentOf, sumOf } from '../records/arithmetic.ts';
import { checkDistinct, totalOf } from '../records/guards.ts';
import { allShown, fromStream, recordOf } from '../records/reading.ts';
import { collection, command, route } from '../toolkit.ts';
import { amend, close, created, opened, type Plan, project } from './project.ts';

const { Optional } = Type;

const statuses = ['active', 'closed'] as const;
const PlanBody = Shape({
  name: Line(200),
  start_date: IsoDate,
  end_date: IsoDate,
  award: Optional(PositiveAmount),
  budget: Optional(Type.Array(Shape({ account_id: Id, amount: NonNegativeAmount }), { maxItems: MAX_LINES })),
});

export const projectEntity = collection(
  Shape({
    project_id: Id,
    organization_id: Id,
    project_number: Type.String(),
    ...PlanBody.properties,
    fund_id: Optional(Id),
    drawn: Amount,
    budget_total: Amount,
    status: Label(statuses),
  }),
  {
    type: 'fa_project',
    label: 'Project',
    path: '/projects',
    idField: 'project_id',
    notFound: 'PROJECT_NOT_FOUND',
    permissions: { view: 'fa.projects.view', update: 'fa.projects.update' },
    find: fromStream(project),
    table: (db) => db.projects,
    present: allShown,
    list: {
      summary: 'List projects and grants',
      filters: { status: Choice(statuses) },
      orderBy: [{ project_number: 'asc' }],
    },
  },
);

async function planOf(
  { load }: Work,
  { name, start_date, end_date, award, budget: lines = [] }: Static<typeof PlanBody>,
): Promise<Plan> {
  if (end_date < start_date) throw invalid([{ field: 'end_date', problem: 'is before start_date' }]);
  checkDistinct(
    'budget',
    lines.map(({ account_id }) => account_id),
  );
  const accounts = await Promise.all(lines.map(({ account_id }) => load(ledgerAccount, account_id)));
  if (accounts.some(({ type }) => type !== 'expense'))
    throw refuse('ACCOUNT_NOT_ALLOWED', { field: 'budget', types: ['expense'] });
  const budget = lines.map(({ account_id, amount }) => ({ account_id, amount_cents: toCents(amount) }));
  totalOf(
    budget.map(({ amount_cents }) => amount_cents),
    'budget',
  );
  return { name, start_date, end_date, award_cents: award && toCents(award), budget };
}

export const projectRoutes = [
  projectEntity.list,

  command({
    method: 'POST',
    path: '/projects',
    summary: 'Open a project. One with an award is a grant.',
    permission: 'fa.projects.create',
    body: Shape({ ...PlanBody.properties, fund_id: Optional(Id) }),
    status: 201,
    writes: projectEntity,
    response: projectEntity.Record,
    async handle({ body: { fund_id, ...body } }, work) {
      await checkDimensions(work, { fund_id });
      const [plan, project_id, project_number] = [
        await planOf(work, body),
        work.newId(),
        await nextNumber(work, 'PRJ'),
      ];
      const news = created({ project_id, project_number, created_at: work.now });
      return recordOf(
        work,
        (await work.append(project, project_id, opened({ ...plan, project_number, fund_id }), news)).state,
      );
    },
  }),

  command({
    method: 'PUT',
    path: '/projects/:id',
    summary: "Amend a project's dates, award or budget",
    permission: 'fa.projects.update',
    params: ById,
    body: PlanBody,
    writes: projectEntity,
    response: projectEntity.Record,
    handle: async ({ params, body }, work) =>
      recordOf(work, (await work.execute(project, params.id, amend, await planOf(work, body))).state),
  }),

  command({
    method: 'POST',
    path: '/projects/:id/close',
    summary: 'Close a project to new costs and drawdowns',
    permission: 'fa.projects.update',
    params: ById,
    response: projectEntity.Record,
    handle: async ({ params }, work) =>
      recordOf(work, (await work.execute(project, params.id, close, undefined)).state),
  }),

  route({
    method: 'GET',
    path: '/projects/:id/budget-vs-actual',
    summary: "A project's whole budget against its costs in a period, by default all of them",
    permission: 'fa.projects.view',
    params: ById,
    query: Shape({ period_start: Optional(IsoDate), period_end: Optional(IsoDate) }),
    response: Shape({
      project_id: Id,
      project_name: Type.String(),
      period_start: IsoDate,
      period_end: IsoDate,
      budget_total: Amount,
      actual_total: Amount,
      variance: Amount,
      variance_percentage: Type.Number(),
      by_account: Type.Array(
        Shape({
          account_id: Id,
          account_name: Type.String(),
          budget_amount: Amount,
          actual_amount: Amount,
          variance: Amount,
        }),
      ),
    }),
    async handle({ params: { id: project_id }, query: { period_start: from, period_end: to } }, { inspect, read }) {
      if (from && to && to < from) throw invalid([{ field: 'period_end', problem: 'is before period_start' }]);
      const { name, start_date, end_date, budget, budget_total_cents } = await inspect(({ load }) =>
        load(project, project_id),
      );
      const { accounts, costs } = await read(async (db) => ({
        accounts: await db.ledger_accounts.findMany({ where: { type: 'expense' }, orderBy: { account_number: 'asc' } }),
        costs: await balancesOf(db, { from, to, project_id }),
      }));
      const by_account = accounts.flatMap(({ account_id, name: account_name }) => {
        const planned = budget.find((line) => line.account_id === account_id)?.amount_cents;
        const spent = costs.find((cost) => cost.account_id === account_id)?.cents;
        if (planned === undefined && spent === undefined) return [];
        const [budget_amount_cents, actual_amount_cents] = [planned ?? 0, spent ?? 0];
        return [
          {
            account_id,
            account_name,
            budget_amount_cents,
            actual_amount_cents,
            variance_cents: budget_amount_cents - actual_amount_cents,
          },
        ];
      });
      const variance_cents = sumOf(by_account, (line) => line.variance_cents);
      return inAmounts({
        project_id,
        project_name: name,
        period_start: from ?? start_date,
        period_end: to ?? end_date,
        budget_total_cents,
        actual_total_cents: budget_total_cents - variance_cents,
        variance_cents,
        variance_percentage: percentOf(variance_cents, budget_total_cents),
        by_account,
      });
    },
  }),
];
