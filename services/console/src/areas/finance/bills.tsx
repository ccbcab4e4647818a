import { Action, DetailPage, ListPage, Name, Notice, Panel, Table, useToday } from '../../blocks/index.ts';
import { active, anyAccount, bankAccount } from './choices.ts';
import { Entries, Review, Waiting } from './shared-parts.tsx';

export const billLink = (bill: { bill_id: string }) => `/fa/bills/${bill.bill_id}`;

export const billColumns = [
  { field: 'bill_number', label: 'Bill' },
  'vendor_id',
  { field: 'due_date', label: 'Due' },
  'status',
  'total',
  { field: 'open_amount', label: 'Open' },
] as const;

export const PayVendor = ({ bill }: { bill?: { vendor_id: string; bill_id: string; open_amount: number } }) => (
  <Action
    of="POST /fa/vendor-payments"
    label="Record payment"
    done="Payment recorded"
    isPrimary
    initial={{
      vendor_id: bill?.vendor_id,
      payment_date: useToday(),
      applied_bills: [{ bill_id: bill?.bill_id, amount_applied: bill?.open_amount }],
    }}
    fields={({ vendor_id }) => ({
      vendor_id: active,
      bank_account_id: bankAccount,
      'applied_bills.bill_id': { query: { vendor_id, status: 'approved' } },
    })}
  />
);

export const Bills = () => (
  <ListPage
    of="GET /fa/bills"
    columns={billColumns}
    filters={['vendor_id', 'status']}
    link={billLink}
    actions={
      <Action
        of="POST /fa/bills"
        label="Enter bill"
        isPrimary
        size="xl"
        initial={{ bill_date: useToday(), lines: [{}] }}
        only={['vendor_id', 'bill_number', 'bill_date', 'due_date', 'fund_id', 'description', 'lines']}
        fields={{ vendor_id: active, 'lines.account_id': anyAccount }}
        goTo={billLink}
      />
    }
  />
);

export const Bill = () => (
  <DetailPage
    of="GET /fa/bills/{id}"
    title={(bill) => `Bill ${bill.bill_number}`}
    description={(bill) => bill.description}
    facts={[
      'vendor_id',
      'bill_date',
      'due_date',
      { field: 'po_id', label: 'Purchase order' },
      'fund_id',
      'open_amount',
      'submitted_by',
      'decided_by',
      'comments',
    ]}
    actions={(bill) => (
      <>
        {(['held', 'submitted'].includes(bill.status) || bill.open_amount === bill.total) && (
          <Action of="POST /fa/bills/{id}/void" label="Void" isDanger />
        )}
        {bill.status === 'held' && <Action of="POST /fa/bills/{id}/release" label="Not a duplicate" isPrimary />}
        <Review of="POST /fa/bills/{id}/approve" record={bill} />
        {bill.status === 'approved' && <PayVendor bill={bill} />}
      </>
    )}
  >
    {(bill) => (
      <>
        {bill.status === 'held' && bill.suspected_duplicate_of_id && (
          <Notice tone="warn">
            This looks like bill <Name of="bill_id" id={bill.suspected_duplicate_of_id} />.
          </Notice>
        )}
        <Waiting record={bill} />
        <Panel title="Lines" isFlush>
          <Table
            rows={bill.lines ?? []}
            columns={['account_id', 'department_id', 'project_id', 'quantity', 'amount']}
            totals={{ amount: bill.total }}
          />
        </Panel>
        <Entries of={bill.bill_id} />
      </>
    )}
  </DetailPage>
);
