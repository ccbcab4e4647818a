import { Amount, IsoDate, Label, Shape } from '@hearth/contracts';
import { type Feature, inAmounts, plainRows, todayAt } from '@hearth/platform';
import { Type } from 'typebox';
import { holdReasons } from '../charges/charge.ts';
import { sumOf } from '../records/sums.ts';
import { route } from '../toolkit.ts';

const AGES = ['0 to 30', '31 to 60', '61 to 90', 'Over 90'];

type Tally<Key extends string> = Record<Key, string> & { count: bigint; amount_cents: bigint };

const tally = { count: Type.Integer(), amount: Amount };

const revenueCycle = route({
  method: 'GET',
  path: '/reports/revenue-cycle',
  summary: 'What has been billed, paid and given up, what is owed by age of service, and what is held or denied',
  permission: 'pm.reports.read',
  response: Shape({
    as_of_date: IsoDate,
    billed: Amount,
    collected: Amount,
    adjusted: Amount,
    written_off: Amount,
    receivable: Amount,
    unbilled: Amount,
    ageing: Type.Array(Shape({ days: Type.String(), payers: Amount, patients: Amount })),
    holds: Type.Array(Shape({ hold_reason: Label(holdReasons), ...tally })),
    denials: Type.Array(Shape({ codes: Type.String(), ...tally })),
  }),
  async handle(_, { inspect, read }) {
    const today = await inspect((work) => todayAt(work, undefined));
    return read(async (db) => {
      const { _sum: sums } = await db.claims.aggregate({
        where: { submitted_at: { not: null }, status: { not: 'void' } },
        _sum: {
          total_cents: true,
          paid_cents: true,
          patient_paid_cents: true,
          adjusted_cents: true,
          written_off_cents: true,
          balance_cents: true,
        },
      });
      const unclaimed = await db.charges.aggregate({
        where: { status: { in: ['held', 'pending', 'approved'] } },
        _sum: { amount_cents: true },
      });
      const unsent = await db.claims.aggregate({ where: { submitted_at: null }, _sum: { balance_cents: true } });
      const aged = await db.$queryRaw<{ age: number; payers_cents: bigint; patients_cents: bigint }[]>`
        select width_bucket(${today}::date - service_date, array[31, 61, 91]) as age,
          sum(balance_cents - patient_due_cents)::bigint as payers_cents, sum(patient_due_cents)::bigint as patients_cents
        from claims where submitted_at is not null and balance_cents <> 0 group by 1`;
      const holds = await db.$queryRaw<Tally<'hold_reason'>[]>`
        select hold_reason, count(*), sum(amount_cents)::bigint as amount_cents from charges where status = 'held' group by 1 order by 2 desc, 1`;
      const denials = await db.$queryRaw<Tally<'codes'>[]>`
        select array_to_string(codes, ', ') as codes, count(*), sum(amount_cents)::bigint as amount_cents
        from denials where status <> 'closed' group by 1 order by 3 desc, 1 limit 20`;
      const total = (...amounts: (bigint | null)[]) => sumOf(amounts, Number);
      return inAmounts({
        as_of_date: today,
        billed_cents: total(sums.total_cents),
        collected_cents: total(sums.paid_cents, sums.patient_paid_cents),
        adjusted_cents: total(sums.adjusted_cents),
        written_off_cents: total(sums.written_off_cents),
        receivable_cents: total(sums.balance_cents),
        unbilled_cents: total(unclaimed._sum.amount_cents, unsent._sum.balance_cents),
        ageing: AGES.map((days, index) => ({
          days,
          payers_cents: 0,
          patients_cents: 0,
          ...plainRows(aged).find(({ age }) => age === index),
        })),
        holds: plainRows(holds),
        denials: plainRows(denials),
      });
    });
  },
});

export const reports: Feature = { routes: [revenueCycle] };
