import { Action, DetailPage, Download, formatMoney, ListPage, Notice, type RowOf, Table } from '../../blocks/index.ts';
import { ClaimsOf } from './claims.tsx';
import { RemittanceLines, ResolveLine } from './postings.tsx';

const Upload = () => (
  <Action
    of="POST /pm/x12-files"
    label="Upload a payer's file"
    size="md"
    result={({ sets }) => (
      <Table
        rows={sets}
        columns={['type', { field: 'matched', label: 'Matched' }, { field: 'unmatched', label: 'Not matched' }]}
      />
    )}
  >
    <Notice>An 835, 999, 277 or 271. A file that comes twice takes effect once.</Notice>
  </Action>
);

const kind = { label: 'Type', value: (batch: RowOf<'GET /pm/batches'>) => batch.transaction_type.toUpperCase() };

export const Batches = () => (
  <ListPage
    of="GET /pm/batches"
    columns={[
      { field: 'batch_number', label: 'Batch' },
      kind,
      'payer_id',
      { field: 'record_count', label: 'Records' },
      'created_at',
      'status',
    ]}
    filters={['status', 'payer_id']}
    link={({ batch_id }) => `/pm/batches/${batch_id}`}
    actions={
      <>
        <Upload />
        <Action
          of="POST /pm/batches"
          label="Batch ready claims"
          size="md"
          isPrimary
          initial={{ transaction_type: '837p' }}
          goTo={({ batch }) => (batch ? `/pm/batches/${batch.batch_id}` : '/pm/claims?status=held')}
        />
      </>
    }
  />
);

export const Batch = () => (
  <DetailPage
    of="GET /pm/batches/{id}"
    everyMs={10_000}
    title={(batch) => batch.batch_number}
    facts={[
      kind,
      'payer_id',
      'clearinghouse_id',
      { field: 'record_count', label: 'Records' },
      'created_at',
      'sent_at',
      'error_code',
    ]}
    actions={(batch) => {
      const isInHand = batch.status === 'failed' || (batch.status === 'created' && !batch.clearinghouse_id);
      const common = { record: batch, size: 'md' } as const;
      return (
        <>
          {(isInHand || batch.status === 'sent') && (
            <Action of="POST /pm/batches/{id}/withdraw" label="Withdraw" {...common} isDanger>
              <Notice tone="warn">Only if the payer does not have this file, or it will get its claims twice.</Notice>
            </Action>
          )}
          {batch.status === 'failed' && <Action of="POST /pm/batches/{id}/retry" label="Try again" {...common} />}
          {isInHand && (
            <>
              <Download
                of="GET /pm/batches/{id}/file"
                input={{ path: { id: batch.batch_id } }}
                filename={batch.batch_number}
              />
              <Action of="POST /pm/batches/{id}/mark-sent" label="Mark as sent" {...common} isPrimary />
            </>
          )}
        </>
      );
    }}
  >
    {(batch) => batch.transaction_type.startsWith('837') && <ClaimsOf batch_id={batch.batch_id} />}
  </DetailPage>
);

export const Remittances = () => (
  <ListPage
    of="GET /pm/remittances"
    columns={[
      'trace_number',
      { field: 'payer_name', label: 'Payer' },
      'payment_date',
      { field: 'claim_count', label: 'Claims' },
      'total_amount',
      'status',
    ]}
    filters={['status']}
    link={({ remittance_id }) => `/pm/remittances/${remittance_id}`}
    actions={<Upload />}
  />
);

const HELD = ['unbalanced', 'trace_reused'];

const ResolveRemittance = ({ id }: { id: string }) => (
  <>
    <Action of="POST /pm/remittances/{id}/dismiss" label="Dismiss" path={{ id }} size="md" />
    <Action of="POST /pm/remittances/{id}/post" label="Post as it is" path={{ id }} size="md" />
  </>
);

export const Remittance = () => (
  <DetailPage
    of="GET /pm/remittances/{id}"
    title={(each) => each.trace_number}
    facts={[
      { field: 'payer_name', label: 'Payer' },
      'payment_date',
      'total_amount',
      {
        label: 'Provider-level adjustments',
        value: ({ provider_adjustments }) =>
          provider_adjustments.map(({ reason, amount }) => `${reason} ${formatMoney(amount)}`).join(', '),
      },
      { field: 'difference', label: 'Unexplained' },
      'received_at',
    ]}
    actions={(each) => HELD.includes(each.status) && <ResolveRemittance id={each.remittance_id} />}
  >
    {({ remittance_id }) => <RemittanceLines remittance_id={remittance_id} />}
  </DetailPage>
);

function Resolve({ kind, id, claim_id }: RowOf<'GET /pm/work-list'>) {
  if (HELD.includes(kind)) return <ResolveRemittance id={id} />;
  if (kind.endsWith('_claim')) return <ResolveLine id={id} claim_id={claim_id} />;
  return (
    kind === 'unread_file' && (
      <Action of="POST /pm/inbound-file-dismissals" label="Dismiss" fixed={{ file_id: id }} size="md" />
    )
  );
}

export const WorkList = () => (
  <ListPage
    of="GET /pm/work-list"
    columns={[
      'kind',
      'reference',
      'remittance_id',
      'claim_id',
      'amount',
      'problem',
      { field: 'since_at', label: 'Since' },
    ]}
    rowActions={Resolve}
    empty="Everything has been posted"
  />
);
