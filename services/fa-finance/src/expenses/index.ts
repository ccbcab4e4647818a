import {
  Amount,
  ById,
  Choice,
  faExpenseReportApproved,
  faExpenseReportRejected,
  faExpenseReportSubmitted,
  faReimbursementProcessed,
  Id,
  Instant,
  IsoDate,
  Label,
  Line,
  Page,
  PositiveAmount,
  paging,
  Shape,
  toCents,
} from '@hearth/contracts';
import { actorOf, type Feature, notice, pageOf, refuse } from '@hearth/platform';
import { Type } from 'typebox';
import { reviewFields, verdictFields } from '../approvals/review.ts';
import { bankAccount, lineDimensions, MAX_LINES } from '../ledger/shapes.ts';
import { allShown, fromStream, recordOf } from '../records/reading.ts';
import { collection, command, query, route, stateView } from '../toolkit.ts';
import { decideReport, policySettings, reimburse, submitReport } from './booking.ts';
import { expenseReport, reportStatuses, violations, withdraw } from './report.ts';

const { Optional } = Type;

const line = {
  expense_date: IsoDate,
  account_id: Id,
  amount: PositiveAmount,
  description: Line(200),
  ...lineDimensions,
  has_receipt: Type.Boolean(),
};

const latestFirst = { report_number: 'desc' } as const;

const reportEntity = collection(
  Shape({
    expense_report_id: Id,
    organization_id: Id,
    report_number: Type.String(),
    employee_id: Id,
    purpose: Optional(Line(200)),
    fund_id: Optional(Id),
    total: Amount,
    approved_amount: Optional(Amount),
    has_policy_violations: Type.Boolean(),
    status: Label(reportStatuses),
    payment_number: Optional(Type.String()),
    ...reviewFields,
    lines: Optional(
      Type.Array(Shape({ ...line, description: Optional(Line(200)), violations: Type.Array(Label(violations)) })),
    ),
  }),
  {
    type: 'fa_expense_report',
    label: 'Expense report',
    path: '/expenses/reports',
    idField: 'expense_report_id',
    notFound: 'EXPENSE_REPORT_NOT_FOUND',
    // It tells where a person was and why, so the auditor's grant does not cover it.
    permissions: { view: 'fa.expenses.read', update: 'fa.expenses.update' },
    find: fromStream(expenseReport),
    table: (db) => db.expense_reports,
    present: allShown,
    list: {
      summary: 'List expense reports, latest first',
      name: 'expense_reports',
      filters: { employee_id: Id, status: Choice(reportStatuses) },
      orderBy: [latestFirst],
    },
    subjectOf: ({ employee_id }) => employee_id,
  },
);

const routes = [
  reportEntity.list,

  route({
    method: 'GET',
    path: '/expenses/my-reports',
    summary: 'List your own expense reports, latest first',
    permission: 'fa.self.view',
    query: Shape(paging),
    response: Page({ expense_reports: Type.Array(reportEntity.Record) }),
    handle: ({ query }, { read, member }) =>
      read(async (db) => {
        const { window, counts } = pageOf(query);
        const where = { employee_id: member.userId };
        const rows = await db.expense_reports.findMany({ where, orderBy: latestFirst, ...window });
        return { expense_reports: allShown(rows), ...counts(await db.expense_reports.count({ where })) };
      }),
  }),

  query({
    path: '/expenses/categories',
    summary: 'The accounts to which an expense can be charged',
    permission: 'fa.self.view',
    response: Shape({ categories: Type.Array(Shape({ account_id: Id, name: Type.String() })) }),
    handle: async (_, db) => ({
      categories: await db.ledger_accounts.findMany({
        where: { type: 'expense', is_active: true, is_control: false },
        orderBy: { account_number: 'asc' },
        take: 1000,
      }),
    }),
  }),

  command({
    method: 'POST',
    path: '/expenses/reports',
    summary: 'Ask to be repaid for your own expenses',
    permission: 'fa.self.create',
    body: Shape({
      purpose: Line(200),
      fund_id: Optional(Id),
      lines: Type.Array(Shape(line), { minItems: 1, maxItems: MAX_LINES }),
    }),
    status: 201,
    writes: reportEntity,
    response: reportEntity.Record,
    async handle({ body }, work) {
      const lines = body.lines.map(({ amount, ...each }) => ({ ...each, amount_cents: toCents(amount) }));
      return recordOf(work, await submitReport(work, { ...body, lines }));
    },
  }),

  command({
    method: 'POST',
    path: '/expenses/reports/:id/withdraw',
    summary: 'Take back your own report before it is decided',
    permission: 'fa.self.update',
    params: ById,
    response: reportEntity.Record,
    async handle({ params: { id } }, work) {
      if ((await work.load(expenseReport, id)).employee_id !== work.userId) throw refuse('EXPENSE_REPORT_NOT_FOUND');
      return recordOf(work, (await work.execute(expenseReport, id, withdraw, undefined)).state);
    },
  }),

  command({
    method: 'POST',
    path: '/expenses/reports/:id/approve',
    summary: 'Approve an expense report, in full or in part, or reject it',
    permission: 'fa.expenses.approve',
    params: ById,
    body: Shape({ ...verdictFields, approved_amount: Optional(PositiveAmount) }),
    response: Shape({ expense_report_id: Id, status: Label(['approved', 'rejected']), approved_at: Instant }),
    async handle({ params: { id }, body: { approved_amount, ...verdict } }, work) {
      const cents = approved_amount && toCents(approved_amount);
      const { status } = await decideReport(work, id, { ...verdict, cents, by: actorOf(work) });
      return { expense_report_id: id, status, approved_at: work.now };
    },
  }),

  command({
    method: 'POST',
    path: '/expenses/reports/:id/reimburse',
    summary: 'Record that an approved report was repaid',
    permission: 'fa.expenses.reimburse',
    params: ById,
    body: Shape({ payment_date: Optional(IsoDate), ...bankAccount }),
    response: reportEntity.Record,
    handle: async ({ params, body }, work) => recordOf(work, await reimburse(work, params.id, body)),
  }),
];

const toEmployee = { link: '/fa/my-expenses', to: { users: ['employee_id'] } } as const;
const link = '/fa/expenses/{expense_report_id}';

export const expenses: Feature = {
  aggregates: [expenseReport],
  views: [stateView('expense_reports', expenseReport, ({ lines: _lines, ...row }) => [row])],
  entities: [reportEntity],
  routes,
  moduleSettings: policySettings,
  notices: [
    notice(faExpenseReportSubmitted, {
      title: 'An expense report awaits approval',
      link,
      to: { permission: 'fa.expenses.approve' },
    }),
    notice(faExpenseReportApproved, { title: 'Your expense report {report_number} was approved', ...toEmployee }),
    notice(faExpenseReportApproved, {
      topic: 'fa_reimbursement_due',
      title: '{report_number} is ready to be repaid',
      link,
      to: { permission: 'fa.expenses.reimburse' },
    }),
    notice(faExpenseReportRejected, { title: 'Your expense report {report_number} was rejected', ...toEmployee }),
    notice(faReimbursementProcessed, { title: 'Your expenses were repaid with {payment_number}', ...toEmployee }),
  ],
};
