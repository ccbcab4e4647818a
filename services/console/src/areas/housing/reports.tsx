import type { ReactNode } from 'react';
import {
  Chart,
  type Column,
  ExportCsv,
  formatDate,
  formatMoney,
  humanize,
  Panel,
  ReportPage,
  Stats,
  Table,
} from '../../blocks/index.ts';

const span = ['from', 'to', 'site_id', 'residence_id'] as const;
const between = ({ from, to }: { from: string; to: string }) => `${formatDate(from)} to ${formatDate(to)}`;
const NONE = '–';

interface Props<Row> {
  readonly name: string;
  readonly title: string;
  readonly rows: readonly Row[];
  readonly columns: readonly Column<NoInfer<Row>>[];
  /** The chart. */
  readonly children: ReactNode;
}

const Figures = <Row,>({ name, title, rows, columns, children }: Props<Row>) => (
  <>
    <Panel title={title}>{children}</Panel>
    <Panel title="Figures" isFlush actions={<ExportCsv name={name} rows={rows} columns={columns} />}>
      <Table rows={rows} columns={columns} />
    </Panel>
  </>
);

export const Census = () => (
  <ReportPage of="GET /rh/reports/census" filters={['date', 'site_id', 'residence_id']}>
    {({ date, total, residences, rows }) => (
      <Figures
        name={`census-${date}`}
        title={`${total} in residence on the night of ${formatDate(date)}`}
        rows={rows}
        columns={[
          'resident_profile_id',
          { field: 'residence_name', label: 'Residence' },
          { field: 'bed_label', label: 'Bed' },
          'in_bed_since',
        ]}
      >
        <Chart
          label="Residents by house"
          rows={residences}
          x={({ name }) => name}
          series={[{ label: 'Residents', value: (row) => row.residents }]}
        />
      </Figures>
    )}
  </ReportPage>
);

export const Occupancy = () => (
  <ReportPage of="GET /rh/reports/occupancy" filters={span}>
    {(report) => (
      <Figures
        name="occupancy"
        title={`${report.occupancy_percent ?? 0}% of bed nights used, ${between(report)}`}
        rows={report.rows.toReversed()}
        columns={[
          'date',
          { field: 'beds', label: 'Beds in service' },
          'occupied',
          { field: 'occupancy_percent', label: 'Occupancy (%)' },
        ]}
      >
        <Chart
          label="Occupancy by night"
          type="line"
          rows={report.rows}
          x={({ date }) => formatDate(date).replace(/,.*/, '')}
          series={[
            { label: 'Occupied', value: (row) => row.occupied },
            { label: 'Beds in service', value: (row) => row.beds },
          ]}
        />
      </Figures>
    )}
  </ReportPage>
);

export const LengthOfStay = () => (
  <ReportPage of="GET /rh/reports/length-of-stay" filters={span}>
    {(report) => (
      <>
        <Stats
          items={[
            { label: 'Stays ended', value: report.stays, note: between(report) },
            { label: 'Average nights', value: report.average_nights ?? NONE },
            { label: 'Median nights', value: report.median_nights ?? NONE },
          ]}
        />
        <Figures name="length-of-stay" title="Stays by nights" rows={report.rows} columns={['nights', 'stays']}>
          <Chart
            label="Stays by nights"
            rows={report.rows}
            x={({ nights }) => nights}
            series={[{ label: 'Stays', value: (row) => row.stays }]}
          />
        </Figures>
      </>
    )}
  </ReportPage>
);

export const Outcomes = () => (
  <ReportPage of="GET /rh/reports/outcomes" filters={span}>
    {(report) => (
      <Figures
        name="outcomes"
        title={`${report.stays} ended, ${between(report)}`}
        rows={report.rows}
        columns={['discharge_type', 'stays', { field: 'percent', label: 'Share (%)' }, 'average_nights']}
      >
        <Chart
          label="Stays by discharge type"
          rows={report.rows}
          x={(row) => humanize(row.discharge_type)}
          series={[{ label: 'Stays', value: (row) => row.stays }]}
        />
      </Figures>
    )}
  </ReportPage>
);

export const Goals = () => (
  <ReportPage of="GET /rh/reports/goals" filters={['site_id']}>
    {({ rows }) => (
      <Figures
        name="goals"
        title="How far leadership's goals had got when they were closed"
        rows={rows}
        columns={['quarter', 'goals', { field: 'average_progress', label: 'Average progress (%)' }]}
      >
        <Chart
          label="Average progress by quarter"
          rows={rows}
          x={(row) => row.quarter}
          series={[{ label: 'Progress (%)', value: (row) => row.average_progress ?? 0 }]}
        />
      </Figures>
    )}
  </ReportPage>
);

const ages = [
  { field: 'days_1_to_30', label: '1 to 30 days' },
  { field: 'days_31_to_90', label: '31 to 90 days' },
  { field: 'over_90_days', label: 'Over 90 days' },
] as const;

export const Arrears = () => (
  <ReportPage of="GET /rh/reports/arrears" filters={['site_id']}>
    {({ as_of_date, rows }) => (
      <Figures
        name={`arrears-${as_of_date}`}
        title={`${formatMoney(rows.reduce((sum, { total }) => sum + total, 0))} overdue on ${formatDate(as_of_date)}`}
        rows={rows}
        columns={[{ field: 'residence_name', label: 'Residence' }, 'stays', ...ages, 'total']}
      >
        <Chart
          label="Overdue amounts by house and age"
          as="money"
          rows={rows}
          x={(row) => row.residence_name}
          series={ages.map(({ field, label }) => ({ label, value: (row: (typeof rows)[number]) => row[field] }))}
        />
      </Figures>
    )}
  </ReportPage>
);
