import { Action } from '../../blocks/index.ts';

export const requester = { field: 'requester_id', picker: 'user_id' } as const;

export const activeVendor = { query: { status: 'active' } };

export const Verdict = ({ of }: { of: `POST /it/${'purchase-requests' | 'changes'}/{id}/approve` }) => (
  <>
    <Action of={of} label="Reject" done="Rejected" isDanger fixed={{ approved: false }} size="md" />
    <Action of={of} label="Approve" done="Approved" isPrimary fixed={{ approved: true }} size="md" />
  </>
);
