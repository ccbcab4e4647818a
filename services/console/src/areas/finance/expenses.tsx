import { Action, DetailPage, ListPage, Panel, Table, useCan, useToday } from '../../blocks/index.ts';
import { bankAccount } from './choices.ts';
import { Entries, Review, Waiting } from './shared-parts.tsx';

const columns = [
  { field: 'report_number', label: 'Report' },
  { field: 'purpose', isWide: true },
  'status',
  'total',
  { field: 'approved_amount', label: 'Approved' },
] as const;
// An employee has their user's id, and a user who is no employee can have expenses too.
const employee = { field: 'employee_id', picker: 'user_id' } as const;

export function MyExpenses() {
  const can = useCan();
  const unless = (permission: string) => ({ isHidden: !can(permission) });
  return (
    <ListPage
      of="GET /fa/expenses/my-reports"
      columns={columns}
      rowActions={({ expense_report_id: id, status }) =>
        status === 'submitted' && <Action of="POST /fa/expenses/reports/{id}/withdraw" label="Withdraw" path={{ id }} />
      }
      empty="You have claimed nothing yet"
      actions={
        <Action
          of="POST /fa/expenses/reports"
          label="Claim expenses"
          done="Submitted for approval"
          isPrimary
          size="xl"
          initial={{ lines: [{ expense_date: useToday(), has_receipt: true }] }}
          fields={{
            fund_id: unless('fa.dimensions.view'),
            'lines.account_id': { label: 'Category', picker: 'expense_category_id' },
            'lines.department_id': unless('fa.dimensions.view'),
            'lines.project_id': unless('fa.projects.view'),
            'lines.site_id': unless('pf.sites.view'),
          }}
        />
      }
    />
  );
}

export const Reports = () => (
  <ListPage
    of="GET /fa/expenses/reports"
    columns={[columns[0], employee, ...columns.slice(1)]}
    filters={['status']}
    link={(report) => `/fa/expenses/${report.expense_report_id}`}
  />
);

export const Report = () => (
  <DetailPage
    of="GET /fa/expenses/reports/{id}"
    title={(report) => report.report_number}
    description={(report) => report.purpose}
    facts={[employee, 'fund_id', 'approved_amount', 'decided_by', 'comments', 'payment_number']}
    actions={(report) => (
      <>
        <Review of="POST /fa/expenses/reports/{id}/approve" record={report} />
        {report.status === 'approved' && (
          <Action
            of="POST /fa/expenses/reports/{id}/reimburse"
            label="Record repayment"
            isPrimary
            fields={{ bank_account_id: bankAccount }}
          />
        )}
      </>
    )}
  >
    {(report) => (
      <>
        <Waiting record={report} />
        <Panel title="Expenses" isFlush>
          <Table
            rows={report.lines ?? []}
            columns={[
              { field: 'expense_date', label: 'Date' },
              'description',
              'account_id',
              { field: 'violations', label: 'Against policy' },
              'amount',
            ]}
            totals={{ amount: report.total }}
          />
        </Panel>
        <Entries of={report.expense_report_id} />
      </>
    )}
  </DetailPage>
);
