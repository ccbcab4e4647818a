import {
  Chart,
  Columns,
  Download,
  formatMoney,
  humanize,
  type Output,
  Panel,
  ReportPage,
  Stats,
  Table,
  useSettings,
  useToday,
} from '../../blocks/index.ts';
import { DIMENSIONS, dimensionsIn, formatMonth, linesBehind } from './drill-down.ts';
import { accountColumn } from './shared-parts.tsx';

type Section = Output<'GET /fa/reports/income-statement'>['revenue'];

const Accounts = ({
  title,
  section,
  behind,
}: {
  title: string;
  section: Section;
  behind: Parameters<typeof linesBehind>[1];
}) => (
  <Panel title={title} isFlush>
    <Table
      rows={section.accounts}
      columns={[
        { ...accountColumn, isWide: false },
        { field: 'amount', as: 'money' },
      ]}
      link={({ account_id }) => (account_id ? linesBehind(account_id, behind) : undefined)}
      totals={{ amount: section.total }}
      empty="None"
    />
  </Panel>
);

export const revenueAndExpenses = [
  { label: 'Revenue', value: (month: { revenue?: number }) => month.revenue },
  { label: 'Expenses', value: (month: { expenses?: number }) => month.expenses },
];

export const earnings = (revenue: number, expenses: number, net: number) =>
  [
    { label: 'Revenue', value: formatMoney(revenue) },
    { label: 'Expenses', value: formatMoney(expenses) },
    { label: 'Net income', value: formatMoney(net), tone: net < 0 ? 'bad' : 'good' },
  ] as const;

export function IncomeStatement() {
  const where = dimensionsIn(useSettings()[0]);
  return (
    <ReportPage
      of="GET /fa/reports/income-statement"
      filters={['from_date', 'to_date', ...DIMENSIONS]}
      query={{ to_date: useToday() }}
      description="Without dates, the fiscal year so far"
    >
      {({ from_date, to_date, revenue, expenses, net_income, months }) => {
        const query = { from_date, to_date, ...where };
        return (
          <>
            <Stats items={earnings(revenue.total, expenses.total, net_income)} />
            <Panel
              title="By month"
              actions={
                <Download
                  of="GET /fa/reports/income-statement.csv"
                  input={{ query }}
                  filename="income-statement.csv"
                  label="Export"
                />
              }
            >
              <Chart
                label="Revenue and expenses by month"
                as="money"
                rows={months}
                x={({ month }) => formatMonth(month)}
                series={revenueAndExpenses}
              />
            </Panel>
            <Columns>
              <Accounts title="Revenue" section={revenue} behind={query} />
              <Accounts title="Expenses" section={expenses} behind={query} />
            </Columns>
          </>
        );
      }}
    </ReportPage>
  );
}

export function BalanceSheet() {
  const where = dimensionsIn(useSettings()[0]);
  return (
    <ReportPage
      of="GET /fa/reports/balance-sheet"
      filters={['as_of_date', 'fund_id']}
      query={{ as_of_date: useToday() }}
    >
      {({ as_of_date, assets, liabilities, equity, net_assets, by_restriction, ...sheet }) => {
        const behind = { to_date: as_of_date, fund_id: where.fund_id };
        const surplus = (name: string, amount: number) => ({ account_id: '', account_number: '', name, amount });
        const accounts = [
          ...equity.accounts,
          surplus('Surplus of earlier years', sheet.surplus_earlier_years),
          surplus('Surplus of this year', sheet.surplus_this_year),
        ];
        return (
          <>
            <Stats
              items={[
                { label: 'Assets', value: formatMoney(assets.total) },
                { label: 'Liabilities', value: formatMoney(liabilities.total) },
                { label: 'Net assets', value: formatMoney(net_assets) },
              ]}
            />
            <Columns>
              <Accounts title="Assets" section={assets} behind={behind} />
              <Accounts title="Liabilities" section={liabilities} behind={behind} />
            </Columns>
            <Columns>
              <Accounts title="Net assets" section={{ accounts, total: net_assets }} behind={behind} />
              <Panel
                title="By restriction"
                actions={
                  <Download
                    of="GET /fa/reports/balance-sheet.csv"
                    input={{ query: { as_of_date, fund_id: where.fund_id } }}
                    filename="balance-sheet.csv"
                    label="Export"
                  />
                }
              >
                <Chart
                  label="Net assets by restriction"
                  as="money"
                  height={150}
                  rows={by_restriction}
                  x={({ restriction }) =>
                    humanize(restriction.replace('ily_restricted', 'y').replace('ly_restricted', ''))
                  }
                  series={[{ label: 'Net assets', value: ({ amount }) => amount }]}
                />
              </Panel>
            </Columns>
          </>
        );
      }}
    </ReportPage>
  );
}
