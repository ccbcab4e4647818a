import { Action, DetailPage, ListPage, Notice, type RowOf } from '../../blocks/index.ts';
import { claimLink, claimNumber } from './claims.tsx';
import { paymentColumns } from './postings.tsx';

export const Payments = () => <ListPage of="GET /pm/payments" columns={paymentColumns} filters={['payment_type']} />;

const reasons = { label: 'Reasons', value: ({ codes }: RowOf<'GET /pm/denials'>) => codes.join(', ') || 'None given' };
const deadline = { field: 'resubmit_by_date', label: 'Resubmit by' } as const;

export const Denials = () => (
  <ListPage
    of="GET /pm/denials"
    columns={[reasons, 'claim_id', 'payer_id', 'amount', 'denied_on', deadline, 'status']}
    filters={['status', 'payer_id']}
    link={({ denial_id }) => `/pm/denials/${denial_id}`}
  />
);

export const Denial = () => (
  <DetailPage
    of="GET /pm/denials/{id}"
    title={({ claim_id }, nameOf) => nameOf('claim_id', claim_id)}
    facts={[
      'claim_id',
      'patient_id',
      'payer_id',
      'amount',
      reasons,
      { label: 'Remarks', value: ({ remark_codes }) => remark_codes.join(', ') },
      'denied_on',
      deadline,
      'resubmission_reason',
      { field: 'correction_notes', isWide: true },
    ]}
    actions={({ status }) =>
      status === 'open' && (
        <Action
          of="POST /pm/denials/{id}/resubmit"
          label="Resubmit"
          only={['resubmission_reason', 'correction_notes']}
          size="md"
          isPrimary
        />
      )
    }
  />
);

const reason = { field: 'reason_code', label: 'Reason' } as const;

export const WriteOffs = () => (
  <ListPage
    of="GET /pm/write-offs"
    columns={['requested_at', 'claim_id', 'amount', reason, 'requested_by', 'status']}
    filters={['status']}
    link={({ write_off_id }) => `/pm/write-offs/${write_off_id}`}
  />
);

export const WriteOff = () => (
  <DetailPage
    of="GET /pm/write-offs/{id}"
    title={({ claim_id }, nameOf) => nameOf('claim_id', claim_id)}
    facts={[
      'claim_id',
      'amount',
      reason,
      'requested_by',
      'requested_at',
      'decided_by',
      { field: 'note', isWide: true },
    ]}
    actions={(each) =>
      each.status === 'pending' &&
      !each.approval_request_id && (
        <>
          <Action
            of="POST /pm/write-offs/{id}/decide"
            label="Reject"
            record={each}
            fixed={{ approved: false }}
            size="md"
            isDanger
          />
          <Action
            of="POST /pm/write-offs/{id}/decide"
            label="Approve"
            record={each}
            fixed={{ approved: true }}
            size="md"
            isPrimary
          />
        </>
      )
    }
  >
    {(each) =>
      each.status === 'pending' && each.approval_request_id && <Notice>A chain of approvers is deciding this.</Notice>
    }
  </DetailPage>
);

export const Collections = () => (
  <ListPage
    of="GET /pm/collections"
    columns={[claimNumber, 'patient_id', 'service_date', 'patient_due', { field: 'collections_tier', label: 'Tier' }]}
    filters={['collections_tier']}
    link={claimLink}
    rowActions={(claim) => (
      <Action
        of="POST /pm/claims/{id}/change-tier"
        label="Change tier"
        path={{ id: claim.claim_id }}
        record={claim}
        size="md"
        fields={{ collections_tier: { help: 'With none, the claim leaves collections.' } }}
      />
    )}
  />
);
