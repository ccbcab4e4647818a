import {
  Action,
  type Column,
  DetailPage,
  formatDate,
  formatMoney,
  humanize,
  List,
  ListPage,
  Notice,
  Panel,
  type RowOf,
  Stats,
  Table,
} from '../../blocks/index.ts';
import { paymentColumns, RemittanceLines } from './postings.tsx';

type Row = RowOf<'GET /pm/claims'>;

export const claimLink = ({ claim_id }: { claim_id: string }) => `/pm/claims/${claim_id}`;
export const claimNumber = { field: 'claim_number', label: 'Claim' } as const;
const columns: Column<Row>[] = [claimNumber, 'patient_id', 'payer_id', 'service_date', 'total', 'balance', 'status'];

export const Claims = () => (
  <ListPage
    of="GET /pm/claims"
    columns={columns}
    filters={['status', 'payer_id']}
    link={claimLink}
    actions={
      <>
        <Action
          of="POST /pm/claims"
          label="Draft one"
          fields={{ charge_ids: { query: { status: 'approved' } } }}
          goTo={claimLink}
        />
        <Action
          of="POST /pm/claim-runs"
          label="Claim approved charges"
          isPrimary
          result={({ claims, has_more }) => (
            <>
              <Table
                rows={claims}
                columns={[
                  claimNumber,
                  'status',
                  { label: 'Stopped by', value: ({ error_code }) => error_code && humanize(error_code.toLowerCase()) },
                ]}
                empty="No charge is approved"
              />
              {has_more && <Notice>More charges are waiting. Run this again.</Notice>}
            </>
          )}
        />
      </>
    }
  />
);

export const ClaimsOf = (query: { patient_id?: string; batch_id?: string }) => (
  <List of="GET /pm/claims" title="Claims" query={query} columns={columns} link={claimLink} empty="No claims" />
);

function Filing({ claim }: { claim: Row }) {
  const is = (...statuses: string[]) => statuses.includes(claim.status);
  const common = { record: claim, size: 'md' } as const;
  return (
    <>
      {!is('void', 'batched') && claim.balance === claim.total && (
        <Action of="POST /pm/claims/{id}/void" label="Void" {...common} isDanger />
      )}
      {is('draft', 'ready', 'held', 'rejected', 'denied', 'partially_paid') && (
        <Action of="POST /pm/claims/{id}/correct" label="Correct" record={claim} />
      )}
      {is('submitted', 'accepted') && claim.batch_id && (
        <Action
          of="POST /pm/claim-status"
          label="Ask for status"
          size="md"
          fixed={{ claim_id: claim.claim_id }}
          done="The inquiry is in a batch"
        />
      )}
      {is('draft', 'held', 'rejected') && (
        <>
          <Action
            of="POST /pm/auth-claim-validation"
            label="Check authorization"
            only={[]}
            fixed={{ claim_id: claim.claim_id }}
            result={({ results }) => (
              <Table
                rows={results}
                columns={[
                  'line_number',
                  'status',
                  { label: 'Reason', value: ({ reason }) => reason && humanize(reason) },
                ]}
              />
            )}
          />
          <Action of="POST /pm/claims/{id}/submit" label="Submit" {...common} isPrimary />
        </>
      )}
    </>
  );
}

const adjustmentCodes = [
  { value: 'CONTR-ADJ', label: 'By contract' },
  { value: 'SB-WRITEOFF', label: 'Small balance' },
];
const tiers = ['early', 'standard', 'final'].map((value) => ({ value, label: humanize(value) }));

function Settling({ claim }: { claim: Row }) {
  const { claim_id, balance, patient_due, patient_paid, collections_tier } = claim;
  const common = { size: 'md', fixed: { claim_id } } as const;
  return (
    <>
      {patient_paid > 0 && <Action of="POST /pm/refunds" label="Refund" {...common} />}
      {patient_due > 0 && !collections_tier && (
        <Action
          of="POST /pm/collections/transfer"
          label="Send to collections"
          size="md"
          only={['collections_tier', 'transfer_reason']}
          fixed={{ account_id: claim_id }}
          fields={{ collections_tier: { options: tiers } }}
        />
      )}
      {balance > 0 && (
        <>
          <Action
            of="POST /pm/adjustments"
            label="Adjust"
            {...common}
            only={['adjustment_code', 'adjustment_amount', 'reason_text']}
            fields={{ adjustment_code: { options: adjustmentCodes } }}
          />
          <Action
            of="POST /pm/write-offs"
            label="Write off"
            {...common}
            initial={{ amount: balance }}
            done="It now awaits approval"
          />
          <Action
            of="POST /pm/payments"
            label="Take payment"
            {...common}
            initial={{ amount: patient_due || balance }}
            isPrimary
          />
        </>
      )}
    </>
  );
}

export const Claim = () => (
  <DetailPage
    of="GET /pm/claims/{id}"
    title={(claim) => claim.claim_number}
    facts={[
      'patient_id',
      'payer_id',
      { label: 'Form', value: ({ claim_type }) => (claim_type === 'professional_837p' ? '837P' : '837I') },
      'hold_reason',
      'batch_id',
      'submitted_at',
      'payer_claim_number',
      'payer_status_code',
      'adjudication_date',
      'denial_id',
      'collections_tier',
    ]}
    actions={(claim) => <Filing claim={claim} />}
    tabs={({ claim_id }) => [
      { label: 'Remittances', permission: 'pm.remittances.read', content: <RemittanceLines claim_id={claim_id} /> },
      {
        label: 'Payments',
        permission: 'pm.payments.read',
        content: <List of="GET /pm/payments" query={{ claim_id }} columns={paymentColumns} empty="None by hand" />,
      },
    ]}
  >
    {(claim) => (
      <>
        <Stats
          items={[
            { label: 'Billed', value: formatMoney(claim.total) },
            { label: 'Paid', value: formatMoney(claim.paid + claim.patient_paid) },
            { label: 'Adjusted or written off', value: formatMoney(claim.adjusted + claim.written_off) },
            { label: 'Balance', value: formatMoney(claim.balance) },
            { label: 'Patient owes', value: formatMoney(claim.patient_due) },
          ]}
        />
        <Panel title="Lines" isFlush actions={claim.submitted_at && <Settling claim={claim} />}>
          <Table
            rows={claim.lines ?? []}
            columns={[
              {
                label: 'Service',
                value: (line) => [line.revenue_code, line.procedure_code, ...line.modifiers].filter(Boolean).join(' '),
              },
              { label: 'Date', value: (line) => formatDate(line.service_date) },
              'units',
              { field: 'amount', as: 'money' },
            ]}
            link={({ charge_id }) => `/pm/charges/${charge_id}`}
          />
        </Panel>
      </>
    )}
  </DetailPage>
);
