import { Chart, Columns, formatMoney, humanize, Panel, ReportPage, Stats, Table } from '../../blocks/index.ts';

const amount = { field: 'amount', as: 'money' } as const;

export const RevenueCycle = () => (
  <ReportPage of="GET /pm/reports/revenue-cycle">
    {(report) => (
      <>
        <Stats
          items={[
            { label: 'Not yet billed', value: formatMoney(report.unbilled) },
            { label: 'Billed', value: formatMoney(report.billed) },
            { label: 'Collected', value: formatMoney(report.collected) },
            { label: 'Adjusted or written off', value: formatMoney(report.adjusted + report.written_off) },
            { label: 'Receivable', value: formatMoney(report.receivable) },
          ]}
        />
        <Panel title="Receivable, by days since the service">
          <Chart
            label="Receivable by age"
            as="money"
            rows={report.ageing}
            x={({ days }) => days}
            series={[
              { label: 'Payers', value: ({ payers }) => payers },
              { label: 'Patients', value: ({ patients }) => patients },
            ]}
          />
        </Panel>
        <Columns>
          <Panel title="Held charges" isFlush>
            <Table
              rows={report.holds}
              columns={[{ label: 'Reason', value: (row) => humanize(row.hold_reason) }, 'count', amount]}
              empty="None"
            />
          </Panel>
          <Panel title="Open denials" isFlush>
            <Table rows={report.denials} columns={['codes', 'count', amount]} empty="None" />
          </Panel>
        </Columns>
      </>
    )}
  </ReportPage>
);
