import { ArrearsByResidence, IsoDate, Line, Shape } from '@hearth/contracts';
import { ApiError, bySite, consumer, type Feature, refuse } from '@hearth/platform';
import { stateView } from '../toolkit.ts';
import { lengthOfStay, outcomes } from './discharges.ts';
import { completedGoal, goals, noteGoal } from './goals.ts';
import { census, occupancy } from './occupancy.ts';
import { report, rowsOf, where } from './report.ts';

const { residence_id, ...amounts } = ArrearsByResidence.properties.residences.items.properties;
const houses = rowsOf({ residence_id, residence_name: Line(200), ...amounts });

const NOTHING_OWED = { stays: 0, days_1_to_30: 0, days_31_to_90: 0, over_90_days: 0, total: 0 };

/** Finance has the amounts and housing the names. Finance is asked with the caller's own rights. */
const arrears = report({
  name: 'arrears',
  summary: 'What is overdue today, house by house',
  query: Shape(where),
  response: Shape({ as_of_date: IsoDate, rows: houses.rows }),
  table: houses.table,
  async run(place, { asCaller, read }) {
    const { as_of_date, residences } = await asCaller()
      .get<ArrearsByResidence>('/fa/arrears')
      .catch((error: unknown) => {
        const isDenied = error instanceof ApiError && error.status === 403;
        throw isDenied ? refuse('ACCESS_DENIED', { permission: 'fa.balances.view' }) : refuse('SERVICE_UNAVAILABLE');
      });
    const owed = new Map(residences.map((each) => [each.residence_id, each]));
    const all = await read((db) =>
      db.residences.findMany({ where: place, orderBy: [{ name: 'asc' }, { residence_id: 'asc' }] }),
    );
    return {
      as_of_date,
      rows: all.map(({ residence_id: id, name }) => ({
        residence_id: id,
        residence_name: name,
        ...NOTHING_OWED,
        ...owed.get(id),
      })),
    };
  },
});

export const reports: Feature = {
  aggregates: [completedGoal],
  views: [stateView('completed_goals', completedGoal, (state) => [state])],
  routes: bySite(...census, ...occupancy, ...lengthOfStay, ...outcomes, ...arrears, ...goals),
  consumers: [consumer('goals', [noteGoal])],
};
