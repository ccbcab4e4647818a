import { Amount, Choice, can, Id, IsoDate, Label, Shape } from '@hearth/contracts';
import { inAmounts, plainRows } from '@hearth/platform';
import { Type } from 'typebox';
import { Prisma } from '../../prisma/generated/client.ts';
import { sumOf } from '../records/arithmetic.ts';
import { todayOf } from '../records/guards.ts';
import { residentMovements } from '../rent/movements.ts';
import type { Db } from '../toolkit.ts';
import { asOf, report } from './report.ts';

const subledgers = ['residents', 'payers', 'vendors'] as const;

const MOVEMENTS = {
  residents: residentMovements,
  payers: Prisma.sql`select payer_id as party_id, document_id, movement_date, due_date, amount_cents as cents from payer_movements`,
  vendors: Prisma.sql`select vendor_id as party_id, document_id, movement_date, due_date, amount_cents as cents from bill_movements`,
};

/** Steps of 30 days overdue: 0 is not yet due, and 4 is over 90. With none, the amount has no due date. */
interface Sum {
  readonly step?: number;
  readonly cents: number;
}

/** What has no due date settles the oldest debts first. Anything left of it is a credit. */
export function age(sums: readonly Sum[]) {
  const at = (step?: number) => sumOf(sums, (sum) => (sum.step === step ? sum.cents : 0));
  let spare = 0 - at(undefined);
  const settled = (step: number) => {
    const left = Math.max(0, at(step) - spare);
    spare -= at(step) - left;
    return left;
  };
  return {
    over_90_days_cents: settled(4),
    days_61_to_90_cents: settled(3),
    days_31_to_60_cents: settled(2),
    days_1_to_30_cents: settled(1),
    current_cents: settled(0),
    in_credit_cents: 0 - spare,
    total_cents: sumOf(sums, ({ cents }) => cents),
  };
}

/** A late document counts from the day of its entry, so that the total is that of the control account on every day. */
const sumsOf = async (db: Db, subledger: (typeof subledgers)[number], day: string) =>
  plainRows(
    await db.$queryRaw<{ party_id: string; step: number | null; cents: bigint }[]>`
      select party_id, case when due_date is not null then least(4, greatest(0, (${day}::date - due_date + 29) / 30)) end as step,
        sum(cents)::bigint as cents
      from (${MOVEMENTS[subledger]}) m
      where movement_date <= ${day}::date and not exists (
        select from journal_entries e
        where e.source_document_id = m.document_id and e.document_date = m.movement_date and e.entry_date > ${day}::date)
      group by 1, 2`,
  );

const buckets = {
  current: Amount,
  days_1_to_30: Amount,
  days_31_to_60: Amount,
  days_61_to_90: Amount,
  over_90_days: Amount,
  in_credit: Amount,
  total: Amount,
};
const COLUMNS = [
  'current',
  'days_1_to_30',
  'days_31_to_60',
  'days_61_to_90',
  'over_90_days',
  'in_credit',
  'total',
] as const;

export const ageing = report({
  name: 'ageing',
  summary: 'What each stay or payer owes, or each vendor is owed, by days overdue',
  query: Shape({ subledger: Choice(subledgers), ...asOf }),
  response: Shape({
    subledger: Label(subledgers),
    as_of_date: IsoDate,
    totals: Shape(buckets),
    parties: Type.Array(Shape({ party_id: Id, name: Type.Optional(Type.String()), ...buckets })),
  }),
  async compute({ subledger, as_of_date }, { inspect, read, member }) {
    const day = as_of_date ?? (await inspect(todayOf));
    return read(async (db) => {
      const names = new Map<string, string | null>();
      if (subledger === 'vendors' && can(member, 'fa.vendors.view'))
        for (const each of await db.vendors.findMany()) names.set(each.vendor_id, each.name);
      if (subledger === 'payers' && can(member, 'fa.payers.read'))
        for (const each of await db.payers.findMany()) names.set(each.payer_id, each.name);
      const parties = [...Map.groupBy(await sumsOf(db, subledger, day), ({ party_id }) => party_id)]
        .map(([party_id, sums]) => ({ party_id, name: names.get(party_id) ?? undefined, ...age(sums) }))
        .filter(({ total_cents }) => total_cents !== 0)
        .sort((a, b) => b.total_cents - a.total_cents || a.party_id.localeCompare(b.party_id));
      const totals = age([]);
      for (const column of COLUMNS) totals[`${column}_cents`] = sumOf(parties, (party) => party[`${column}_cents`]);
      return inAmounts({ subledger, as_of_date: day, totals, parties });
    });
  },
  table: ({ parties, totals }) => [
    ['Id', 'Name', 'Current', '1 to 30 days', '31 to 60 days', '61 to 90 days', 'Over 90 days', 'In credit', 'Total'],
    ...parties.map((party) => [party.party_id, party.name, ...COLUMNS.map((column) => party[column])]),
    ['', 'Total', ...COLUMNS.map((column) => totals[column])],
  ],
});
