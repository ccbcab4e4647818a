import { Action, Download, formatMoney, ListPage, Panel, ReportPage, Table, useToday } from '../../blocks/index.ts';
import { active, bankAccount, revenueAccount } from './choices.ts';

export const Schedules = () => (
  <ListPage
    of="GET /fa/revenue/schedules"
    columns={[
      { field: 'name', isWide: true },
      'method',
      { field: 'start_date', label: 'From' },
      { field: 'end_date', label: 'To' },
      'status',
      'total',
      'recognized',
    ]}
    filters={['status']}
    actions={
      <>
        <Action
          of="POST /fa/revenue/recognize"
          label="Recognize revenue"
          only={['fiscal_period_id', 'recognition_date']}
          initial={{ recognition_date: useToday() }}
          result={({ total_recognized }) => <p>{formatMoney(total_recognized)} was recognized.</p>}
        />
        <Action
          of="POST /fa/revenue/schedules"
          label="Defer revenue"
          isPrimary
          fields={{
            revenue_contract_id: { isHidden: true },
            revenue_account_id: revenueAccount,
            date: { label: 'Billed or paid on' },
            payer_id: { ...active, help: 'Leave empty if it has been paid' },
            bank_account_id: bankAccount,
          }}
        />
      </>
    }
  />
);

export const Donations = () => (
  <ReportPage
    of="GET /fa/reports/donations"
    filters={['from_date', 'to_date']}
    description="Without dates, the fiscal year so far"
  >
    {({ from_date, to_date, funds, campaigns, total }) => (
      <>
        <Panel
          title="Funds"
          isFlush
          actions={
            <Download
              of="GET /fa/reports/donations.csv"
              input={{ query: { from_date, to_date } }}
              filename="donations.csv"
              label="Export"
            />
          }
        >
          <Table
            rows={funds}
            columns={[{ field: 'name', label: 'Fund' }, 'restriction', 'gifts', 'amount']}
            link={({ fund_id }) => `/fa/income-statement?${new URLSearchParams({ fund_id, from_date, to_date })}`}
            totals={{ amount: total }}
            empty="No gifts in this period"
          />
        </Panel>
        <Panel title="Completed campaigns" isFlush>
          <Table
            rows={campaigns}
            columns={[
              'campaign_id',
              { field: 'completion_date', label: 'Completed' },
              { field: 'goal_amount', label: 'Goal' },
              { field: 'total_raised', label: 'Raised' },
              'booked',
            ]}
            empty="None in this period"
          />
        </Panel>
      </>
    )}
  </ReportPage>
);
