import { dischargeTypes, IsoDate, Label, Shape } from '@hearth/contracts';
import { asDate, daysBetween, type MemberContext, plainRows } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import type { Db } from '../toolkit.ts';
import { median, ratio, sum } from './figures.ts';
import { report, rowsOf, Span, spanOf } from './report.ts';

const Figure = Type.Optional(Type.Number());
const totals = { from: IsoDate, to: IsoDate, stays: Type.Integer() };

/** The stays that ended in the span, at the house that they ended in. A reservation that was called off is no stay. */
async function endedStays(query: Static<typeof Span>, context: MemberContext<Db>) {
  const { from, to } = await spanOf(query, context, 365, 3653);
  const rows = await context.read((db) =>
    db.episodes.findMany({
      where: {
        site_id: query.site_id,
        residence_id: query.residence_id,
        discharge_date: { gte: asDate(from), lte: asDate(to) },
      },
      select: { admission_date: true, discharge_date: true, discharge_type: true },
    }),
  );
  const ended = plainRows(rows)
    .map(({ admission_date, discharge_date = admission_date, discharge_type }) => ({
      type: discharge_type,
      nights: daysBetween(admission_date, discharge_date),
    }))
    .filter(({ nights }) => nights > 0);
  return { from, to, stays: ended.length, ended };
}

const BANDS = [
  [1, 7],
  [8, 30],
  [31, 90],
  [91, 180],
  [181, 365],
  [366, Number.POSITIVE_INFINITY],
] as const;

const bands = rowsOf({ nights: Type.String(), stays: Type.Integer() });

export const lengthOfStay = report({
  name: 'length-of-stay',
  summary: 'How long the stays lasted that ended in a span',
  query: Span,
  response: Shape({ ...totals, average_nights: Figure, median_nights: Figure, rows: bands.rows }),
  table: bands.table,
  async run(query, context) {
    const { ended, ...span } = await endedStays(query, context);
    const lengths = ended.map(({ nights }) => nights);
    const rows = BANDS.map(([least, most]) => ({
      nights: Number.isFinite(most) ? `${least} to ${most}` : `${least} or more`,
      stays: lengths.filter((nights) => nights >= least && nights <= most).length,
    }));
    return { ...span, average_nights: ratio(sum(lengths), lengths.length), median_nights: median(lengths), rows };
  },
});

const types = rowsOf({
  discharge_type: Label(dischargeTypes),
  stays: Type.Integer(),
  percent: Figure,
  average_nights: Figure,
});

export const outcomes = report({
  name: 'outcomes',
  summary: 'How the stays ended that ended in a span',
  query: Span,
  response: Shape({ ...totals, rows: types.rows }),
  table: types.table,
  async run(query, context) {
    const { ended, ...span } = await endedStays(query, context);
    const rows = dischargeTypes.map((discharge_type) => {
      const lengths = ended.flatMap(({ type, nights }) => (type === discharge_type ? [nights] : []));
      const stays = lengths.length;
      return {
        discharge_type,
        stays,
        percent: ratio(100 * stays, ended.length),
        average_nights: ratio(sum(lengths), stays),
      };
    });
    return { ...span, rows };
  },
});
