import {
  Amount,
  ById,
  cashPositionUpdated,
  creditLimitApproaching,
  Id,
  Instant,
  IsoDate,
  investmentMaturityApproaching,
  Label,
  Line,
  NonNegativeAmount,
  PositiveAmount,
  Shape,
  Text,
  toCents,
} from '@hearth/contracts';
import { type Feature, invalid, notice } from '@hearth/platform';
import { Type } from 'typebox';
import { bankAccountId } from '../ledger/posting.ts';
import { bankAccount } from '../ledger/shapes.ts';
import { allShown, recordOf } from '../records/reading.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { creditLine, draw, opened, repay, useCredit } from './credit-line.ts';
import { invest, investment, redeem, remindOfMaturity } from './investment.ts';
import { positionRoutes, statedPosition } from './position.ts';

const { Optional } = Type;

const terms = {
  investment_type: Line(100),
  amount: PositiveAmount,
  maturity_date: IsoDate,
  interest_rate: Type.Number({ minimum: 0, maximum: 100, description: 'Percent a year' }),
  notes: Optional(Text(2000)),
  fund_id: Optional(Id),
};

const investmentEntity = collection(
  Shape({
    investment_id: Id,
    organization_id: Id,
    investment_number: Type.String(),
    ...terms,
    purchase_date: IsoDate,
    proceeds: Optional(Amount),
    status: Label(['active', 'redeemed']),
    created_at: Instant,
  }),
  {
    type: 'fa_investment',
    label: 'Investment',
    path: '/investments',
    idField: 'investment_id',
    notFound: 'INVESTMENT_NOT_FOUND',
    permissions: { view: 'fa.investments.view', update: 'fa.investments.update' },
    hideable: ['notes'],
    table: (db) => db.investments,
    present: allShown,
    list: { summary: 'List investments, latest first', orderBy: [{ investment_number: 'desc' }] },
  },
);

const WarningPercent = Type.Integer({ minimum: 1, maximum: 100 });

const creditEntity = collection(
  Shape({
    credit_line_id: Id,
    organization_id: Id,
    name: Line(200),
    bank_account_id: Id,
    credit_limit: Amount,
    balance: Amount,
    warning_percent: WarningPercent,
  }),
  {
    type: 'fa_credit_line',
    label: 'Credit line',
    path: '/credit-lines',
    idField: 'credit_line_id',
    notFound: 'CREDIT_LINE_NOT_FOUND',
    permissions: { view: 'fa.credit_lines.view', update: 'fa.credit_lines.update' },
    table: (db) => db.credit_lines,
    present: allShown,
    list: { summary: 'List credit lines', orderBy: [{ credit_line_id: 'asc' }] },
  },
);

const usingCredit = {
  method: 'POST',
  permission: 'fa.credit_lines.update',
  params: ById,
  response: creditEntity.Record,
} as const;

const routes = [
  investmentEntity.list,

  command({
    method: 'POST',
    path: '/investments',
    summary: 'Move cash into an investment',
    permission: 'fa.investments.create',
    body: Shape({ ...terms, purchase_date: Optional(IsoDate), ...bankAccount }),
    status: 201,
    writes: investmentEntity,
    response: investmentEntity.Record,
    handle: async ({ body: { amount, ...body } }, work) =>
      recordOf(work, await invest(work, { ...body, amount_cents: toCents(amount) })),
  }),

  command({
    method: 'POST',
    path: '/investments/:id/redeem',
    summary: 'Take an investment back into cash, with what it earned',
    permission: 'fa.investments.update',
    params: ById,
    body: Shape({ proceeds: NonNegativeAmount, date: Optional(IsoDate) }),
    response: investmentEntity.Record,
    handle: async ({ params, body }, work) =>
      recordOf(work, await redeem(work, params.id, { ...body, proceeds_cents: toCents(body.proceeds) })),
  }),

  creditEntity.list,

  command({
    method: 'POST',
    path: '/credit-lines',
    summary: 'Add a credit line',
    permission: 'fa.credit_lines.create',
    body: Shape({
      name: Line(200),
      credit_limit: PositiveAmount,
      warning_percent: Optional(WarningPercent),
      ...bankAccount,
    }),
    status: 201,
    writes: creditEntity,
    response: creditEntity.Record,
    async handle({ body: { name, credit_limit, warning_percent = 80, bank_account_id } }, work) {
      const details = {
        name,
        warning_percent,
        credit_limit_cents: toCents(credit_limit),
        bank_account_id: await bankAccountId(work, bank_account_id),
      };
      return recordOf(work, (await work.append(creditLine, work.newId(), opened(details))).state);
    },
  }),

  command({
    ...usingCredit,
    path: '/credit-lines/:id/draw',
    summary: 'Borrow on a credit line',
    body: Shape({ amount: PositiveAmount, date: Optional(IsoDate) }),
    handle: async ({ params, body }, work) =>
      recordOf(work, await useCredit(work, params.id, draw, toCents(body.amount), body.date)),
  }),

  command({
    ...usingCredit,
    path: '/credit-lines/:id/repay',
    summary: 'Pay principal, interest or both on a credit line',
    body: Shape({
      principal: Optional(NonNegativeAmount),
      interest: Optional(NonNegativeAmount),
      date: Optional(IsoDate),
    }),
    async handle({ params, body: { principal = 0, interest = 0, date } }, work) {
      await work.load(creditLine, params.id);
      if (principal + interest === 0)
        throw invalid([{ field: 'principal', problem: 'or interest must be more than 0' }]);
      return recordOf(
        work,
        await useCredit(
          work,
          params.id,
          repay,
          { principalCents: toCents(principal), interestCents: toCents(interest) },
          date,
        ),
      );
    },
  }),
];

const toTreasurers = { link: '/fa/treasury', to: { permission: 'fa.cash.update' } } as const;

export const treasury: Feature = {
  aggregates: [statedPosition, investment, creditLine],
  views: [
    stateView('investments', investment, (state) => [state]),
    stateView('credit_lines', creditLine, (state) => [state]),
  ],
  entities: [investmentEntity, creditEntity],
  routes: [...positionRoutes, ...routes],
  jobs: [remindOfMaturity],
  notices: [
    notice(cashPositionUpdated, { title: 'The cash position for {position_date} was updated', ...toTreasurers }),
    notice(investmentMaturityApproaching, { title: 'An investment matures on {maturity_date}', ...toTreasurers }),
    notice(creditLimitApproaching, {
      title: 'A credit line is {utilization_percentage}% used',
      priority: 'high',
      ...toTreasurers,
    }),
  ],
};
