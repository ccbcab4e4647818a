import {
  hrStaffingGapFound,
  Id,
  IsoDate,
  rhBedAssigned,
  rhBedReleased,
  rhEpisodeCorrected,
  Shape,
  TimeOfDay,
} from '@hearth/contracts';
import {
  addDays,
  addMinutes,
  asDate,
  dayIn,
  type Feature,
  type Job,
  knownSite,
  notice,
  plainRows,
  startOfDay,
  timeZoneOf,
} from '@hearth/platform';
import { Type } from 'typebox';
import { checkNear } from '../dates.ts';
import { command, type Db, job, react, route, stateView } from '../toolkit.ts';
import { begin, ended, redated, stay } from './census.ts';
import { fewestOnDuty, noteGap, type Rule, rule, ruleId, ruleSet, staffedHours, staffNeeded } from './coverage.ts';

const { Optional } = Type;

/** A blocked shift does not count. Nor do the hours before `since`. */
async function coverageOf(db: Db, terms: Rule, timeZone: string, first: string, count: number, since = '') {
  const { site_id } = terms;
  const [from, until] = [startOfDay(timeZone, first), startOfDay(timeZone, addDays(first, count + 1))];
  const starts_at = { gt: new Date(addMinutes(from, -1440)), lt: new Date(until) };
  const shifts = plainRows(await db.shifts.findMany({ where: { site_id, status: 'scheduled', starts_at } }));
  const beds = plainRows(
    await db.bed_days.findMany({
      where: { site_id, OR: [{ until_date: null }, { until_date: { gt: asDate(first) } }] },
    }),
  );
  return Array.from({ length: count }, (_, index) => {
    const day = addDays(first, index);
    const hours = staffedHours(terms, timeZone, day);
    const census = beds.filter(
      ({ from_date, until_date }) => from_date <= day && (!until_date || day < until_date),
    ).length;
    const staff_needed = hours.ends_at > since ? staffNeeded(terms, census) : 0;
    const staff_booked = fewestOnDuty(shifts, since > hours.starts_at ? { ...hours, starts_at: since } : hours);
    return {
      site_id,
      coverage_date: day,
      census,
      staff_needed,
      staff_booked,
      staff_short: Math.max(0, staff_needed - staff_booked),
    };
  });
}

interface Check {
  readonly siteId: string;
  readonly isDaily?: boolean;
}

const checkToday: Job<Check, Db> = job<Check>('check_coverage', async (check, { inspect, read, finish }) => {
  const id = ruleId(check.siteId);
  const { terms, timeZone, now } = await inspect(async (work) => ({
    terms: await work.load(rule, id),
    timeZone: await timeZoneOf(work, check.siteId),
    now: work.now,
  }));
  const today = dayIn(timeZone, now);
  const days = await read((db) => coverageOf(db, terms, timeZone, today, 1, now));
  await finish(async (work) => {
    for (const day of days) await work.execute(rule, id, noteGap, day);
    if (check.isDaily) work.schedule(checkToday, check, startOfDay(timeZone, addDays(today, 1)));
  });
});

export const censusReactions = [
  react(
    rhBedAssigned,
    async ({ payload: { episode_id, bed_id, occupied_from, assigned_at }, metadata: { site_id } }, work) => {
      await work.start(stay, episode_id, begin, {
        bed_id,
        site_id,
        from_date: occupied_from ?? assigned_at.slice(0, 10),
      });
      if (site_id && (await work.find(rule, ruleId(site_id)))) work.schedule(checkToday, { siteId: site_id });
    },
  ),
  react(rhBedReleased, ({ payload: { episode_id, bed_id, available_from } }, { execute }) =>
    execute(stay, episode_id, () => [ended({ bed_id, until_date: available_from })], undefined),
  ),
  react(rhEpisodeCorrected, ({ payload: { episode_id, admission_date, discharge_date } }, { execute }) =>
    execute(stay, episode_id, () => [redated({ admission_date, discharge_date })], undefined),
  ),
];

const Terms = Shape({
  site_id: Id,
  minimum_staff: Type.Integer({ minimum: 0, maximum: 100 }),
  residents_per_staff: Optional(Type.Integer({ minimum: 1, maximum: 1000 })),
  staffed_from: Optional(TimeOfDay),
  staffed_until: Optional(TimeOfDay),
});
const Count = Type.Integer();
const DAYS_SHOWN = 14;

export const coverage: Feature = {
  aggregates: [rule, stay],
  views: [
    stateView('staffing_rules', rule, (state) => [state]),
    stateView('bed_days', stay, (uses, episode_id) => uses.map((use, position) => ({ episode_id, position, ...use }))),
  ],
  jobs: [checkToday],
  notices: [
    notice(hrStaffingGapFound, {
      title: 'A site is short of staff on {coverage_date}',
      link: '/hr/coverage',
      priority: 'high',
      to: { permission: 'hr.shifts.update' },
    }),
  ],
  routes: [
    command({
      method: 'PUT',
      path: '/staffing-rules',
      summary: 'Say how many staff a site needs on duty, round the clock or between two times',
      permission: 'hr.staffing_rules.update',
      body: Terms,
      response: Terms,
      async handle({ body }, work) {
        await work.load(knownSite, body.site_id);
        const { version } = await work.append(rule, ruleId(body.site_id), ruleSet(body));
        work.schedule(checkToday, { siteId: body.site_id, isDaily: version === 1 });
        return body;
      },
    }),

    route({
      method: 'GET',
      path: '/coverage',
      summary:
        'For 14 days at each site with a staffing rule: its residents, the staff they need, and the fewest booked',
      permission: 'hr.shifts.view',
      query: Shape({ site_id: Optional(Id), from_date: Optional(IsoDate) }),
      response: Shape({
        days: Type.Array(
          Shape({
            site_id: Id,
            coverage_date: IsoDate,
            census: Count,
            staff_needed: Count,
            staff_booked: Count,
            staff_short: Count,
          }),
        ),
        rules: Type.Array(Terms),
      }),
      async handle({ query: { site_id, from_date } }, { inspect, read, now }) {
        if (from_date) await inspect((work) => checkNear(work, 'from_date', from_date, 10, 1));
        const rules = plainRows(
          await read((db) => db.staffing_rules.findMany({ where: { site_id }, orderBy: { site_id: 'asc' } })),
        );
        const days = [];
        for (const terms of rules) {
          const timeZone = await inspect((work) => timeZoneOf(work, terms.site_id));
          days.push(
            ...(await read((db) => coverageOf(db, terms, timeZone, from_date ?? dayIn(timeZone, now()), DAYS_SHOWN))),
          );
        }
        return { days, rules };
      },
    }),
  ],
};
