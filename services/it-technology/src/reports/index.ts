import { ById, Choice, Id, Instant, IsoDate, Label, Page, type PdfRequest, paging, Shape } from '@hearth/contracts';
import {
  actorOf,
  addDays,
  csvFile,
  Download,
  type Feature,
  FileResponse,
  invalid,
  knownSite,
  pageOf,
  plainRows,
  startOfDay,
  timeZoneOf,
} from '@hearth/platform';
import { Type } from 'typebox';
import { query, route, stateView } from '../toolkit.ts';
import { dashboard } from './dashboard.ts';
import { keep, run } from './run.ts';
import { type Cells, reportTypes, tables } from './tables.ts';
import { WORKBOOK_TYPE, workbookOf } from './workbook.ts';

const { Optional } = Type;

const formats = ['csv', 'pdf', 'xlsx'] as const;
const permission = 'it.reports.generate';

const printed = (reportType: string, [headings = [], ...rows]: readonly Cells[]): PdfRequest => ({
  title: `IT report: ${reportType.replace('_', ' ')}`,
  blocks: [
    {
      table: { columns: headings.map((label) => ({ label: String(label) })), rows: rows.map((row) => row.map(String)) },
    },
  ],
});

const routes = [
  dashboard,

  route({
    method: 'POST',
    path: '/reports',
    summary: 'Make a report and keep it. The same run_id gives the same report again',
    permission,
    body: Shape({
      run_id: Optional(Id),
      organization_id: Optional(Id),
      report_type: Choice(reportTypes),
      format: Optional(Choice(formats)),
      parameters: Optional(Shape({ from: Optional(IsoDate), to: Optional(IsoDate), site_id: Optional(Id) })),
    }),
    response: Shape({ success: Type.Boolean(), run_id: Id, row_count: Type.Integer(), file_url: Type.String() }),
    async handle({ body: { report_type, format = 'csv', parameters = {}, ...body } }, { inspect, read, transact }) {
      const { from, to, site_id } = parameters;
      if (from && to && to < from) throw invalid([{ field: 'parameters.to', problem: 'is before from' }]);
      const timeZone = await inspect(async (work) => {
        if (site_id) await work.load(knownSite, site_id);
        return timeZoneOf(work, undefined);
      });
      const span = { gte: from && startOfDay(timeZone, from), lt: to && startOfDay(timeZone, addDays(to, 1)) };
      const table = await read((db) => tables[report_type](db, { site_id, span }));
      return transact(async (work) => {
        const run_id = body.run_id ?? work.newId();
        const made = { run_id, report_type, format, generated_by: actorOf(work), table };
        const { row_count } = (await work.start(run, run_id, keep, made)).state;
        return { success: true, run_id, row_count, file_url: `/api/v1/it/reports/${run_id}/file` };
      });
    },
  }),

  query({
    path: '/reports',
    summary: 'List the reports that have been made, latest first',
    permission,
    query: Shape(paging),
    response: Page({
      reports: Type.Array(
        Shape({
          run_id: Id,
          report_type: Label(reportTypes),
          format: Label(formats),
          row_count: Type.Integer(),
          generated_by: Id,
          generated_at: Instant,
        }),
      ),
    }),
    async handle({ query }, db) {
      const { window, counts } = pageOf(query);
      const rows = await db.report_runs.findMany({
        orderBy: [{ generated_at: 'desc' }, { run_id: 'desc' }],
        ...window,
      });
      return { reports: plainRows(rows), ...counts(await db.report_runs.count()) };
    },
  }),

  route({
    method: 'GET',
    path: '/reports/:id/file',
    summary: 'Download a report',
    permission,
    params: ById,
    response: FileResponse,
    async handle({ params }, { inspect, api, member }) {
      const { report_type, format, table } = await inspect(({ load }) => load(run, params.id));
      const name = `${report_type.replace('_', '-')}.${format}`;
      if (format === 'csv') return csvFile(name, table);
      if (format === 'xlsx') return new Download(name, WORKBOOK_TYPE, await workbookOf(table));
      const foundation = await api(member.organizationId);
      return new Download(
        name,
        'application/pdf',
        await foundation.post<Buffer>('/pf/service/pdfs', printed(report_type, table)),
      );
    },
  }),
];

export const reports: Feature = {
  aggregates: [run],
  views: [stateView('report_runs', run, ({ table: _table, ...row }) => [row])],
  routes,
};
