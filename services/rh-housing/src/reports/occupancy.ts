import { Id, IsoDate, Line, Shape } from '@hearth/contracts';
import { addDays, asDate, outOfRange, plain, plainRows, refuse } from '@hearth/platform';
import { Type } from 'typebox';
import type { Db } from '../toolkit.ts';
import { countByNight, ratio, sum } from './figures.ts';
import { report, rowsOf, Span, spanOf, todayOf, where } from './report.ts';

const { Optional, Integer } = Type;

export const MAX_CENSUS = 10_000;

type Place = { readonly site_id?: string; readonly residence_id?: string };

const overlapping = (from: string, to: string) => ({
  from_date: { lte: asDate(to) },
  OR: [{ until_date: null }, { until_date: { gt: asDate(from) } }],
});

const roll = rowsOf({
  residence_id: Id,
  residence_name: Line(200),
  bed_label: Line(50),
  resident_profile_id: Id,
  episode_id: Id,
  in_bed_since: IsoDate,
});

export const census = report({
  name: 'census',
  summary: 'Who slept in which bed on one night',
  auditsReads: true,
  query: Shape({ date: Optional(IsoDate), ...where }),
  response: Shape({
    date: IsoDate,
    total: Integer(),
    residences: Type.Array(Shape({ residence_id: Id, name: Line(200), residents: Integer() })),
    rows: roll.rows,
  }),
  table: roll.table,
  async run({ date: asked, ...place }, context) {
    const today = await todayOf(context, place.site_id);
    const date = asked ?? today;
    const refusal = outOfRange('date', date, '1990-01-01', today);
    if (refusal) throw refusal;
    return context.read(async (db) => {
      const stays = await db.placements.findMany({
        where: { ...place, ...overlapping(date, date) },
        take: MAX_CENSUS + 1,
      });
      if (stays.length > MAX_CENSUS) throw refuse('CENSUS_TOO_LARGE', { max_residents: MAX_CENSUS });
      const houses = await db.residences.findMany({
        where: place,
        orderBy: [{ name: 'asc' }, { residence_id: 'asc' }],
      });
      const beds = await db.beds.findMany({ where: place, orderBy: { label: 'asc' } });
      const stayIn = new Map(stays.map((stay) => [stay.bed_id, plain(stay)]));
      const takenIn = Map.groupBy(
        beds.filter(({ bed_id }) => stayIn.has(bed_id)),
        (each) => each.residence_id,
      );
      const rows = houses.flatMap(({ residence_id, name }) =>
        (takenIn.get(residence_id) ?? []).flatMap(({ bed_id, label }) => {
          const stay = stayIn.get(bed_id);
          if (!stay) return [];
          const { resident_profile_id, episode_id, from_date: in_bed_since } = stay;
          return [
            { residence_id, residence_name: name, bed_label: label, resident_profile_id, episode_id, in_bed_since },
          ];
        }),
      );
      const residences = houses.map((house) => ({ ...house, residents: takenIn.get(house.residence_id)?.length ?? 0 }));
      return { date, total: rows.length, residences, rows };
    });
  },
});

/** A bed counts from the day that it opened, or from its first night if a stay was entered for before that. */
async function bedsByNight(db: Db, place: Place, from: string, to: string): Promise<number[]> {
  const beds = await db.beds.findMany({ where: place, select: { bed_id: true, opened_on: true } });
  const firsts = await db.placements.groupBy({ by: ['bed_id'], where: place, _min: { from_date: true } });
  const firstNight = new Map(firsts.map(({ bed_id, _min: least }) => [bed_id, plain(least).from_date]));
  const open = plainRows(beds).map(({ bed_id, opened_on }) => {
    const used = firstNight.get(bed_id) ?? opened_on;
    return { from_date: used < opened_on ? used : opened_on };
  });
  const ids = new Set(beds.map(({ bed_id }) => bed_id));
  const outages = await db.bed_outages.findMany({ where: overlapping(from, to) });
  const out = countByNight(plainRows(outages.filter(({ bed_id }) => ids.has(bed_id))), from, to);
  return countByNight(open, from, to).map((count, index) => count - (out[index] ?? 0));
}

const nights = rowsOf({
  date: IsoDate,
  beds: Integer(),
  occupied: Integer(),
  occupancy_percent: Optional(Type.Number()),
});

export const occupancy = report({
  name: 'occupancy',
  summary: 'Beds in service and beds slept in, night by night',
  query: Span,
  response: Shape({ from: IsoDate, to: IsoDate, occupancy_percent: Optional(Type.Number()), rows: nights.rows }),
  table: nights.table,
  async run(query, context) {
    const { from, to } = await spanOf(query, context, 30, 731);
    const place = { site_id: query.site_id, residence_id: query.residence_id };
    return context.read(async (db) => {
      const stays = await db.placements.findMany({
        where: { ...place, ...overlapping(from, to) },
        select: { from_date: true, until_date: true },
      });
      const taken = countByNight(plainRows(stays), from, to);
      const inService = await bedsByNight(db, place, from, to);
      const rows = inService.map((beds, index) => {
        const occupied = taken[index] ?? 0;
        return { date: addDays(from, index), beds, occupied, occupancy_percent: ratio(100 * occupied, beds) };
      });
      return { from, to, occupancy_percent: ratio(100 * sum(taken), sum(inService)), rows };
    });
  },
});
