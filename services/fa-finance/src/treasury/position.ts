import { Amount, cashPositionUpdated, Id, Instant, IsoDate, Label, Shape, toAmount, toCents } from '@hearth/contracts';
import { aggregate, asDate, derivedId, internal, invalid, published } from '@hearth/platform';
import { Type } from 'typebox';
import { fund } from '../dimensions/dimensions.ts';
import { BOTH_SIDES, netOf } from '../ledger/balances.ts';
import { type CashCategory, cashCategories } from '../ledger/chart.ts';
import { sumOf } from '../records/arithmetic.ts';
import { pastDate, todayOf, totalOf } from '../records/guards.ts';
import { command, type Db, route } from '../toolkit.ts';

const NO_FUND = 'unassigned';

interface Position {
  readonly byCategory: Readonly<Record<CashCategory, number>>;
  readonly byFund: Readonly<Record<string, number>>;
}

const stated = internal('fa_cash_position_stated').of<Position>();
const updated = published(cashPositionUpdated);

/** What the treasurer says was in the bank on one day. It changes nothing in the ledger. */
export const statedPosition = aggregate<Position>('cash_position')
  .startsWith(stated, ({ data }) => data)
  .on(updated);

const idOf = (organizationId: string, day: string) => derivedId(organizationId, 'cash position', day);
const totalIn = ({ byCategory }: Position) => sumOf(cashCategories, (each) => byCategory[each]);

const eachCategory = (centsOf: (category: CashCategory) => number) => ({
  operating: centsOf('operating'),
  payroll: centsOf('payroll'),
  reserve: centsOf('reserve'),
  grant: centsOf('grant'),
  other: centsOf('other'),
});

async function inLedger(db: Db, day: string): Promise<Position> {
  const accounts = await db.ledger_accounts.findMany({ where: { cash_category: { not: null } } });
  const categoryOf = new Map(accounts.map(({ account_id, cash_category }) => [account_id, cash_category]));
  const sums = await db.journal_lines.groupBy({
    by: ['account_id', 'fund_id'],
    where: { account_id: { in: [...categoryOf.keys()] }, entry_date: { lte: asDate(day) } },
    _sum: BOTH_SIDES,
  });
  const funds = Map.groupBy(sums, ({ fund_id }) => fund_id ?? NO_FUND);
  return {
    byCategory: eachCategory((category) =>
      sumOf(sums, (sum) => (categoryOf.get(sum.account_id) === category ? netOf(sum) : 0)),
    ),
    byFund: Object.fromEntries([...funds].map(([key, some]) => [key, sumOf(some, netOf)])),
  };
}

const mapped = (amounts: Readonly<Record<string, number>>, convert: (value: number) => number) =>
  Object.fromEntries(Object.entries(amounts).map(([key, value]) => [key, convert(value)]));

const Categories = Shape({
  operating_cash: Amount,
  payroll_cash: Amount,
  reserve_cash: Amount,
  grant_cash: Amount,
  other_cash: Amount,
});
const FundKey = `^(${NO_FUND}|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12})$`;
const ByFund = Type.Record(Type.String(), Amount, { propertyNames: { pattern: FundKey }, maxProperties: 200 });

export const positionRoutes = [
  route({
    method: 'GET',
    path: '/cash/position',
    summary: 'Cash at the end of a day: as it was stated for that day, or else as the ledger has it',
    permission: 'fa.cash.view',
    query: Shape({ as_of_date: Type.Optional(IsoDate) }),
    response: Shape({
      organization_id: Id,
      position_date: IsoDate,
      ...Categories.properties,
      total_cash: Amount,
      cash_by_fund: ByFund,
      source: Label(['ledger', 'stated']),
    }),
    async handle({ query }, { inspect, read, member: { organizationId } }) {
      const day = query.as_of_date ?? (await inspect(todayOf));
      const said = await inspect(({ find }) => find(statedPosition, idOf(organizationId, day)));
      const position = said ?? (await read((db) => inLedger(db, day)));
      const { operating, payroll, reserve, grant, other } = eachCategory((each) => toAmount(position.byCategory[each]));
      return {
        organization_id: organizationId,
        position_date: day,
        operating_cash: operating,
        payroll_cash: payroll,
        reserve_cash: reserve,
        grant_cash: grant,
        other_cash: other,
        total_cash: toAmount(totalIn(position)),
        cash_by_fund: mapped(position.byFund, toAmount),
        source: said ? 'stated' : 'ledger',
      };
    },
  }),

  command({
    method: 'PUT',
    path: '/cash/position',
    summary: "State a day's cash. What is left out is taken from the ledger.",
    permission: 'fa.cash.update',
    body: Shape({
      position_date: IsoDate,
      ...Type.Partial(Categories).properties,
      cash_by_fund: Type.Optional(ByFund),
    }),
    response: Shape({
      position_id: Id,
      organization_id: Id,
      position_date: IsoDate,
      total_cash: Amount,
      updated_at: Instant,
    }),
    async handle({ body }, work) {
      const position_date = await pastDate(work, 'position_date', body.position_date);
      const booked = await work.query(`cash ${position_date}`, (db) => inLedger(db, position_date));
      const byCategory = eachCategory((each) => {
        const amount = body[`${each}_cash`];
        return amount === undefined ? booked.byCategory[each] : toCents(amount);
      });
      const total = totalOf(Object.values(byCategory), 'total_cash');
      const { [NO_FUND]: rest, ...funds } = body.cash_by_fund ? mapped(body.cash_by_fund, toCents) : booked.byFund;
      await Promise.all(Object.keys(funds).map((id) => work.load(fund, id)));
      const unassigned = total - sumOf(Object.values(funds), (cents) => cents);
      if (body.cash_by_fund && rest !== undefined && rest !== unassigned)
        throw invalid([{ field: 'cash_by_fund', problem: 'does not add up to the total' }]);

      const position_id = idOf(work.organizationId, position_date);
      const position = { byCategory, byFund: { ...funds, ...(unassigned !== 0 && { [NO_FUND]: unassigned }) } };
      await work.append(
        statedPosition,
        position_id,
        stated(position),
        updated({ position_date, total_cash: total, updated_at: work.now }),
      );
      return {
        position_id,
        organization_id: work.organizationId,
        position_date,
        total_cash: toAmount(total),
        updated_at: work.now,
      };
    },
  }),
];
