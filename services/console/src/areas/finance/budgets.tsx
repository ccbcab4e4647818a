import { Group, TextInput } from '@mantine/core';
import {
  Action,
  Chart,
  DetailPage,
  Download,
  formatMoney,
  ListPage,
  Loaded,
  type Output,
  Panel,
  Stats,
  Table,
  useApi,
  useCan,
  useSettings,
  useToday,
} from '../../blocks/index.ts';
import { linesBehind } from './drill-down.ts';
import { accountColumn, Review, Waiting } from './shared-parts.tsx';

const budgetLink = (budget: { budget_id: string }) => `/fa/budgets/${budget.budget_id}`;

export const Budgets = () => (
  <ListPage
    of="GET /fa/budgets"
    columns={[
      'name',
      { field: 'fiscal_year', label: 'Year' },
      'fund_id',
      'department_id',
      'status',
      { field: 'total_revenue', label: 'Revenue' },
      { field: 'total_expenses', label: 'Expenses' },
    ]}
    filters={['status']}
    link={budgetLink}
    actions={
      <Action
        of="POST /fa/budgets"
        label="New budget"
        submit="Submit for approval"
        isPrimary
        initial={{ fiscal_year: Number(useToday().slice(0, 4)), warning_percent: 90, critical_percent: 100 }}
        fields={{ 'lines.amount': { label: 'Amount for the year' }, 'lines.monthly': { isHidden: true } }}
        goTo={budgetLink}
      />
    }
  />
);

export const plannedAndActual = <Row,>(planned: (row: Row) => number, actual: (row: Row) => number) => [
  { label: 'Budget', value: planned },
  { label: 'Actual', value: actual },
];

function AgainstActual({ budget: { budget_id, start_date, end_date } }: { budget: Output<'GET /fa/budgets/{id}'> }) {
  const [settings, change] = useSettings();
  const query = { budget_id, from_date: settings.from_date || start_date, to_date: settings.to_date || end_date };
  const day = (name: 'from_date' | 'to_date', label: string) => (
    <TextInput
      type="date"
      size="xs"
      aria-label={label}
      min={start_date}
      max={end_date}
      defaultValue={query[name]}
      onBlur={({ target }) => change({ [name]: target.value })}
    />
  );
  const standing = (
    label: string,
    { actual, budget, variance }: { actual: number; budget: number; variance: number },
  ) =>
    ({
      label,
      value: formatMoney(actual),
      note: `of ${formatMoney(budget)}`,
      tone: label === 'Expenses' && variance < 0 ? 'bad' : undefined,
    }) as const;
  return (
    <>
      <Group gap="xs" justify="end">
        {day('from_date', 'From')}
        {day('to_date', 'To')}
        <Download
          of="GET /fa/reports/budget-vs-actual.csv"
          input={{ query }}
          filename="budget-vs-actual.csv"
          label="Export"
        />
      </Group>
      <Loaded query={useApi('GET /fa/reports/budget-vs-actual', { query })}>
        {({ accounts, revenue, expenses, from_date, to_date, fund_id, department_id }) => (
          <>
            <Stats items={[standing('Revenue', revenue), standing('Expenses', expenses)]} />
            <Panel title="Budgeted accounts">
              <Chart
                label="Budget and actual by account"
                as="money"
                rows={accounts.filter((account) => account.budget > 0)}
                x={(account) => account.account_number}
                series={plannedAndActual<(typeof accounts)[number]>(
                  (account) => account.budget,
                  (account) => account.actual,
                )}
              />
            </Panel>
            <Panel title="Budget against actual" isFlush>
              <Table
                rows={accounts}
                columns={[accountColumn, 'type', 'budget', 'actual', { field: 'variance', label: 'Better or worse' }]}
                link={({ account_id }) => linesBehind(account_id, { from_date, to_date, fund_id, department_id })}
              />
            </Panel>
          </>
        )}
      </Loaded>
    </>
  );
}

export function Budget() {
  const seesActuals = useCan()('fa.reports.view');
  return (
    <DetailPage
      of="GET /fa/budgets/{id}"
      title={(budget) => budget.name}
      facts={['fiscal_year', 'fund_id', 'department_id', 'submitted_by', 'decided_by', 'comments']}
      actions={(budget) => <Review of="POST /fa/budgets/{id}/approve" record={budget} />}
      tabs={({ lines = [], alerts = [] }) => [
        {
          label: 'Lines',
          content: (
            <Panel isFlush>
              <Table rows={lines} columns={['account_id', 'amount']} />
            </Panel>
          ),
        },
        {
          label: 'Alerts',
          content: (
            <Panel isFlush>
              <Table
                rows={alerts}
                columns={[
                  'account_id',
                  { field: 'threshold_type', label: 'Level', as: 'status' },
                  { field: 'triggered_by_entry_id', label: 'Entry' },
                  { field: 'actual', label: 'Spent by then' },
                ]}
                empty="No account has reached a threshold"
              />
            </Panel>
          ),
        },
      ]}
    >
      {(budget) => (
        <>
          <Waiting record={budget} />
          {seesActuals && <AgainstActual budget={budget} />}
        </>
      )}
    </DetailPage>
  );
}
