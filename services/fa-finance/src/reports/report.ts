import { Id, IsoDate } from '@hearth/contracts';
import { addMonths, csvFile, FileResponse, type MemberContext, outOfRange, type Route } from '@hearth/platform';
import { type Static, type TObject, Type } from 'typebox';
import { fiscalYearAt } from '../ledger/periods.ts';
import { todayOf, YEARS_BACK } from '../records/guards.ts';
import { type Db, route } from '../toolkit.ts';

type Cell = string | number | undefined;

interface Report<Query extends TObject, Response extends TObject> {
  readonly name: string;
  readonly summary: string;
  readonly query: Query;
  readonly response: Response;
  compute(query: Static<Query>, context: MemberContext<Db>, isForFile: boolean): Promise<NoInfer<Static<Response>>>;
  /** The header, then the rows. */
  table(answer: NoInfer<Static<Response>>): Cell[][];
}

/** Two routes from one computation, so that the file always says what the page does. */
export function report<Query extends TObject, Response extends TObject>(spec: Report<Query, Response>): Route[] {
  const { name, summary, query, response } = spec;
  const both = { method: 'GET', permission: 'fa.reports.view', query } as const;
  return [
    route({
      ...both,
      path: `/reports/${name}`,
      summary,
      response,
      handle: (input, context) => spec.compute(input.query, context, false),
    }),
    route({
      ...both,
      path: `/reports/${name}.csv`,
      summary: `${summary}, as CSV`,
      response: FileResponse,
      handle: async (input, context) =>
        csvFile(`${name}.csv`, spec.table(await spec.compute(input.query, context, true))),
    }),
  ];
}

export const asOf = { as_of_date: Type.Optional(IsoDate) };
export const during = { from_date: Type.Optional(IsoDate), to_date: Type.Optional(IsoDate) };
export const ofAccount = { account_id: Id, account_number: Type.String(), name: Type.String() };

/** By default, the fiscal year to date. */
export const spanOf = (
  query: { from_date?: string; to_date?: string },
  { inspect }: MemberContext<Db>,
  field = 'from_date',
) =>
  inspect(async (work) => {
    const to_date = query.to_date ?? (await todayOf(work));
    const from_date = query.from_date ?? (await fiscalYearAt(work, to_date)).start;
    const refusal = outOfRange(field, from_date, addMonths(to_date, -12 * (YEARS_BACK + 1)), to_date);
    if (refusal) throw refusal;
    return { from_date, to_date };
  });
