import { Chart, ExportCsv, humanize, Panel, ReportPage, Stats, Table } from '../../blocks/index.ts';

const columns = ['source', 'leads', 'converted'] as const;

export const Pipeline = () => (
  <ReportPage of="GET /ce/reports/pipeline" filters={['from', 'to', 'site_id']}>
    {({ statuses, sources, web_enquiries }) => (
      <>
        <Stats
          items={[
            { label: 'Leads', value: sources.reduce((sum, { leads }) => sum + leads, 0) },
            { label: 'Converted', value: sources.reduce((sum, { converted }) => sum + converted, 0) },
            { label: 'Web enquiries', value: web_enquiries },
          ]}
        />
        <Panel title="By status">
          <Chart
            label="Leads by status"
            rows={statuses}
            x={({ status }) => humanize(status)}
            series={[{ label: 'Leads', value: (row) => row.leads }]}
          />
        </Panel>
        <Panel title="By source" isFlush actions={<ExportCsv name="pipeline" rows={sources} columns={columns} />}>
          <Table rows={sources} columns={columns} />
        </Panel>
      </>
    )}
  </ReportPage>
);
