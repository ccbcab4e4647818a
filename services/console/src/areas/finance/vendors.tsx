import { Action, DetailPage, ExportCsv, List, Page, Panel, Table, Tabs } from '../../blocks/index.ts';
import { PayVendor } from './bills.tsx';
import { Entries } from './shared-parts.tsx';

const forms = ['1099-NEC', '1099-MISC'].map((value) => ({ value, label: value }));
const fields = { classification: { label: 'Tax form', options: forms }, payment_terms_days: { label: 'Days to pay' } };

const VendorList = () => (
  <List
    of="GET /fa/vendors"
    columns={[
      'name',
      { field: 'classification', label: 'Tax form', as: 'text' },
      'is_active',
      { field: 'payment_terms_days', label: 'Days to pay' },
    ]}
    link={({ vendor_id }) => `/fa/bills?vendor_id=${vendor_id}`}
    actions={<Action of="POST /fa/vendors" label="Add vendor" isPrimary fields={fields} />}
    rowActions={(vendor) => (
      <Action
        of="PATCH /fa/vendors/{id}"
        label="Edit"
        path={{ id: vendor.vendor_id }}
        record={vendor}
        fields={fields}
      />
    )}
  />
);

const Payments = () => (
  <List
    of="GET /fa/vendor-payments"
    columns={[
      { field: 'payment_number', label: 'Payment' },
      'vendor_id',
      { field: 'payment_date', label: 'Date' },
      { field: 'payment_method', label: 'Method' },
      'status',
      'amount',
    ]}
    filters={['vendor_id']}
    link={({ payment_id }) => `/fa/vendor-payments/${payment_id}`}
    actions={<PayVendor />}
  />
);

const TaxYears = () => (
  <List
    of="GET /fa/tax/years"
    columns={['tax_year', 'status', 'threshold']}
    link={({ tax_year_id }) => `/fa/tax-years/${tax_year_id}`}
    actions={<Action of="POST /fa/tax/years" label="Open tax year" isPrimary />}
  />
);

export const Vendors = () => (
  <Page>
    <Tabs
      tabs={[
        { label: 'Vendors', content: <VendorList /> },
        { label: 'Payments', permission: 'fa.vendor_payments.view', content: <Payments /> },
        { label: 'Tax Years', permission: 'fa.tax.view', content: <TaxYears /> },
      ]}
    />
  </Page>
);

export const VendorPayment = () => (
  <DetailPage
    of="GET /fa/vendor-payments/{id}"
    title={(payment) => payment.payment_number}
    facts={['vendor_id', 'payment_date', 'payment_method', 'check_number', 'bank_account_id']}
    actions={({ status }) =>
      status === 'paid' && <Action of="POST /fa/vendor-payments/{id}/void" label="Void" isDanger />
    }
  >
    {(payment) => (
      <>
        <Panel title="Bills" isFlush>
          <Table
            rows={payment.applied_bills ?? []}
            columns={['bill_id', { field: 'amount_applied', label: 'Paid' }]}
            totals={{ amount_applied: payment.amount }}
          />
        </Panel>
        <Entries of={payment.payment_id} />
      </>
    )}
  </DetailPage>
);

const formColumns = ['vendor_id', { field: 'form_type', label: 'Form', as: 'text' }, 'total_payments'] as const;

export const TaxYear = () => (
  <DetailPage
    of="GET /fa/tax/years/{id}"
    title={(year) => `Tax year ${year.tax_year}`}
    facts={['threshold']}
    actions={(year) =>
      year.status === 'open' && (
        <>
          <Action of="PATCH /fa/tax/years/{id}" label="Edit" record={year} />
          <Action of="POST /fa/tax/years/{id}/close" label="Close year" isDanger />
          <Action
            of="POST /fa/tax/1099/generate"
            label="Total payments"
            isPrimary
            fixed={{ tax_year_id: year.tax_year_id, form_type: 'both' }}
          />
        </>
      )
    }
  >
    {({ tax_year, forms: rows = [] }) => (
      <Panel
        title="Forms 1099"
        isFlush
        actions={<ExportCsv name={`1099-${tax_year}`} rows={rows} columns={formColumns} />}
      >
        <Table rows={rows} columns={formColumns} empty="No vendor has reached the threshold" />
      </Panel>
    )}
  </DetailPage>
);
