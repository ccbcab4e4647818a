import {
  Action,
  Chart,
  Columns,
  formatDate,
  formatMoney,
  formatNumber,
  List,
  Panel,
  ReportPage,
  Stats,
  Status,
  useCan,
} from '../../blocks/index.ts';
import { formatMonth } from './drill-down.ts';
import { earnings, revenueAndExpenses } from './financial-statements.tsx';

function formatMetric(metric: string, value: number): string {
  if (metric === 'operating_margin') return `${formatNumber(value)}%`;
  return metric === 'days_cash_on_hand' ? `${formatNumber(value)} days` : formatMoney(value);
}

const Indicators = () =>
  useCan()('fa.kpis.view') && (
    <List
      of="GET /fa/kpis"
      title="Thresholds"
      columns={[
        { field: 'kpi_name', label: 'Indicator' },
        'metric',
        {
          field: 'warning_threshold',
          label: 'Warning',
          render: (kpi) => formatMetric(kpi.metric, kpi.warning_threshold),
        },
        {
          field: 'critical_threshold',
          label: 'Critical',
          render: (kpi) => formatMetric(kpi.metric, kpi.critical_threshold),
        },
        'is_active',
      ]}
      actions={<Action of="POST /fa/kpis" label="Add indicator" fields={{ kpi_name: { label: 'Name' } }} />}
      rowActions={(kpi) => (
        <Action
          of="PATCH /fa/kpis/{id}"
          label="Edit"
          path={{ id: kpi.kpi_id }}
          record={kpi}
          fields={{ kpi_name: { label: 'Name' } }}
        />
      )}
      empty="No indicators yet"
    />
  );

export const Dashboard = () => (
  <ReportPage
    of="GET /fa/analytics/dashboard"
    filters={['period_start', 'period_end']}
    description="Without dates, the fiscal year so far"
  >
    {({ period_end, metrics, kpis, trends }) => {
      const months = trends.months.map((month, index) => ({
        name: formatMonth(month),
        revenue: trends.revenue_trend[index],
        expenses: trends.expense_trend[index],
        cash: trends.cash_trend[index],
      }));
      return (
        <>
          <Stats
            items={[
              ...earnings(metrics.total_revenue, metrics.total_expenses, metrics.net_income),
              { label: 'Cash', value: formatMoney(metrics.total_cash), note: formatDate(period_end) },
            ]}
          />
          <Columns>
            <Panel title="Revenue and expenses">
              <Chart
                label="Revenue and expenses by month"
                as="money"
                rows={months}
                x={({ name }) => name}
                series={revenueAndExpenses}
              />
            </Panel>
            <Panel title="Cash">
              <Chart
                label="Cash at each month's end"
                type="line"
                as="money"
                rows={months}
                x={({ name }) => name}
                series={[{ label: 'Cash', value: ({ cash }) => cash }]}
              />
            </Panel>
          </Columns>
          <Stats
            items={kpis.map(({ kpi_name, metric, kpi_value, target_value, status }) => ({
              label: kpi_name,
              value: formatMetric(metric, kpi_value),
              note: (
                <>
                  <Status value={status} tone={status === 'on_target' ? 'good' : undefined} />{' '}
                  {target_value !== undefined && `Target ${formatMetric(metric, target_value)}`}
                </>
              ),
            }))}
          />
          <Indicators />
        </>
      );
    }}
  </ReportPage>
);
