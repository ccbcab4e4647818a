import { Id, IsoDate, type Permission, Shape } from '@hearth/contracts';
import {
  addDays,
  csvFile,
  FileResponse,
  knownSite,
  type MemberContext,
  outOfRange,
  type Route,
  todayAt,
} from '@hearth/platform';
import { type Static, type TObject, type TProperties, Type } from 'typebox';
import { type Db, route } from '../toolkit.ts';

type Cell = string | number | undefined;

interface Report<Query extends TObject, Answer extends TObject> {
  readonly name: string;
  readonly summary: string;
  readonly permission?: Permission;
  readonly auditsReads?: boolean;
  readonly query: Query;
  readonly response: Answer;
  readonly run: (query: Static<Query>, context: MemberContext<Db>) => Promise<Static<Answer>>;
  /** The answer as a table, heading first. */
  readonly table: (answer: NoInfer<Static<Answer>>) => readonly (readonly Cell[])[];
}

/** A report is served twice: as JSON, and with `.csv` after its name. */
export function report<Query extends TObject, Answer extends TObject>(spec: Report<Query, Answer>): Route[] {
  const { name, summary, permission = 'rh.reports.view', auditsReads, query, response, run, table } = spec;
  const shared = { method: 'GET', permission, auditsReads, query } as const;
  return [
    route({
      ...shared,
      path: `/reports/${name}`,
      summary,
      response,
      handle: (input, context) => run(input.query, context),
    }),
    route({
      ...shared,
      path: `/reports/${name}.csv`,
      summary: `${summary}, as CSV`,
      response: FileResponse,
      handle: async (input, context) => csvFile(`${name}.csv`, table(await run(input.query, context))),
    }),
  ];
}

/** For a report whose CSV is its `rows`. */
export const rowsOf = <Properties extends TProperties>(row: Properties) => ({
  rows: Type.Array(Shape(row)),
  table: ({ rows }: { rows: readonly Readonly<Record<string, Cell>>[] }) => [
    Object.keys(row),
    ...rows.map((each) => Object.keys(row).map((column) => each[column])),
  ],
});

export const where = { site_id: Type.Optional(Id), residence_id: Type.Optional(Id) };
export const Span = Shape({ from: Type.Optional(IsoDate), to: Type.Optional(IsoDate), ...where });

export const todayOf = ({ inspect }: MemberContext<Db>, siteId: string | undefined) =>
  inspect(async (work) => todayAt(work, siteId && (await work.find(knownSite, siteId)) && siteId));

/** Both days count. It ends today at the latest. */
export async function spanOf(
  query: Static<typeof Span>,
  context: MemberContext<Db>,
  usualDays: number,
  maxDays: number,
) {
  const today = await todayOf(context, query.site_id);
  const { to = today, from = addDays(to, 1 - usualDays) } = query;
  const refusal = outOfRange('to', to, '1990-01-01', today) ?? outOfRange('from', from, addDays(to, 1 - maxDays), to);
  if (refusal) throw refusal;
  return { from, to };
}
