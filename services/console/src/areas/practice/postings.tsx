import { Action, type Column, formatMoney, List, type RowOf } from '../../blocks/index.ts';

export const paymentColumns: Column<RowOf<'GET /pm/payments'>>[] = [
  'payment_date',
  { field: 'payment_type', label: 'Type' },
  'claim_id',
  'remittance_id',
  'method',
  'reason',
  'total_amount',
  'posted_amount',
];

export const ResolveLine = ({ id, claim_id }: { id: string; claim_id?: string }) => (
  <>
    <Action of="POST /pm/remittance-lines/{id}/dismiss" label="Dismiss" path={{ id }} size="md" />
    <Action
      of="POST /pm/remittance-lines/{id}/match"
      label="Post to claim"
      path={{ id }}
      initial={{ claim_id }}
      size="md"
    />
  </>
);

export const RemittanceLines = (query: { claim_id?: string; remittance_id?: string }) => (
  <List
    of="GET /pm/remittance-lines"
    query={query}
    columns={[
      ...(query.claim_id
        ? (['remittance_id'] as const)
        : ([{ field: 'claim_number', label: 'As named' }, 'claim_id'] as const)),
      'charged',
      'paid',
      {
        label: 'Adjustments',
        value: ({ adjustments }) =>
          adjustments.map((each) => `${each.group}-${each.reason} ${formatMoney(each.amount)}`).join(', '),
      },
      'status',
    ]}
    rowActions={(line) =>
      ['unmatched', 'unbalanced'].includes(line.status) && <ResolveLine id={line.line_id} claim_id={line.claim_id} />
    }
    empty="No remittance has named a claim here"
  />
);
