import { Action, DetailPage, Download, List, Page, Tabs, useSettings } from '../../blocks/index.ts';
import { active, bankAccount, revenueAccount } from './choices.ts';
import { Entries } from './shared-parts.tsx';

const invoiceLink = (invoice: { invoice_id: string }) => `/fa/payer-invoices/${invoice.invoice_id}`;

const Invoices = () => (
  <List
    of="GET /fa/payer-invoices"
    query={{ payer_id: useSettings()[0].payer_id }}
    columns={[
      { field: 'invoice_number', label: 'Invoice' },
      'payer_id',
      { field: 'due_date', label: 'Due' },
      'status',
      'amount',
      { field: 'open_amount', label: 'Open' },
    ]}
    filters={['payer_id', 'status']}
    link={invoiceLink}
    actions={
      <Action
        of="POST /fa/payer-invoices"
        label="Issue invoice"
        isPrimary
        fields={{
          payer_id: active,
          revenue_account_id: revenueAccount,
          about_ids: { label: 'Residents named', picker: 'resident_profile_id' },
        }}
        goTo={invoiceLink}
      />
    }
  />
);

const Payments = () => (
  <List
    of="GET /fa/payer-payments"
    columns={[{ field: 'payment_date', label: 'Date' }, 'payer_id', 'reference_number', 'status', 'amount']}
    actions={
      <Action
        of="POST /fa/payer-payments"
        label="Take payment"
        isPrimary
        fields={({ payer_id }) => ({
          bank_account_id: bankAccount,
          'applied_invoices.invoice_id': { picker: 'payer_invoice_id', query: { payer_id, status: 'open' } },
        })}
      />
    }
    rowActions={({ payment_id, status }) =>
      status === 'received' && (
        <Action of="POST /fa/payer-payments/{id}/return" label="Mark returned" isDanger path={{ id: payment_id }} />
      )
    }
  />
);

const Payers = () => (
  <List
    of="GET /fa/payers"
    columns={['name', { field: 'payment_terms_days', label: 'Days to pay' }, 'is_active']}
    actions={<Action of="POST /fa/payers" label="Add payer" isPrimary />}
    rowActions={(payer) => (
      <Action of="PATCH /fa/payers/{id}" label="Edit" path={{ id: payer.payer_id }} record={payer} />
    )}
  />
);

export const ThirdParties = () => (
  <Page>
    <Tabs
      tabs={[
        { label: 'Invoices', content: <Invoices /> },
        { label: 'Payments', permission: 'fa.payer_payments.view', content: <Payments /> },
        { label: 'Payers', permission: 'fa.payers.read', content: <Payers /> },
      ]}
    />
  </Page>
);

export const PayerInvoice = () => (
  <DetailPage
    of="GET /fa/payer-invoices/{id}"
    title={(invoice) => invoice.invoice_number}
    description={(invoice) => invoice.description}
    facts={['payer_id', { field: 'episode_id', label: 'Stay' }, 'invoice_date', 'due_date', 'amount', 'open_amount']}
    actions={({ invoice_id, payer_id, status, amount, open_amount, revenue_account_id }) => (
      <>
        <Download
          of="GET /fa/payer-invoices/{id}/pdf"
          input={{ path: { id: invoice_id } }}
          filename="invoice.pdf"
          label="PDF"
        />
        {status === 'open' && (
          <>
            {revenue_account_id && open_amount === amount && (
              <Action of="POST /fa/payer-invoices/{id}/void" label="Void" isDanger />
            )}
            <Action
              of="POST /fa/payer-invoices/{id}/write-off"
              label="Write off"
              isDanger
              initial={{ amount: open_amount }}
            />
            <Action
              of="POST /fa/payer-payments"
              label="Take payment"
              isPrimary
              fixed={{ payer_id }}
              initial={{ applied_invoices: [{ invoice_id, amount: open_amount }] }}
              fields={{
                bank_account_id: bankAccount,
                'applied_invoices.invoice_id': { picker: 'payer_invoice_id', query: { payer_id, status: 'open' } },
              }}
            />
          </>
        )}
      </>
    )}
  >
    {(invoice) => <Entries of={invoice.invoice_id} />}
  </DetailPage>
);
