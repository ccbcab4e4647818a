import { Action, List, Notice, useCan, useMember } from '../../blocks/index.ts';

type Approval =
  `POST /fa/${'bills' | 'purchase-orders' | 'budgets' | 'expenses/reports' | 'close/periods'}/{id}/approve`;

export const Verdict = ({ of }: { of: Approval }) => (
  <>
    <Action of={of} label="Reject" done="Rejected" isDanger fixed={{ approved: false }} only={['comments']} />
    <Action of={of} label="Approve" done="Approved" isPrimary fixed={{ approved: true }} />
  </>
);

interface Reviewed {
  readonly status: string;
  readonly submitted_by: string;
  readonly approval_request_id?: string;
}

/** Offered only where it can succeed: not to the submitter, and not while a chain of approvers has it. */
export function Review({ of, record }: { of: Approval; record: Reviewed }) {
  const isOwn = useMember()?.user.user_id === record.submitted_by;
  return record.status === 'submitted' && !record.approval_request_id && !isOwn && <Verdict of={of} />;
}

export const Waiting = ({ record }: { record: Reviewed }) =>
  record.status === 'submitted' && (
    <Notice>
      {record.approval_request_id
        ? 'A chain of approvers is deciding this.'
        : 'Someone other than its submitter must approve this.'}
    </Notice>
  );

export const entryColumns = [
  { field: 'entry_number', label: 'Entry' },
  { field: 'entry_date', label: 'Date' },
  'source',
  { field: 'total_debit', label: 'Amount' },
] as const;

export const entryLink = (entry: { journal_entry_id: string }) => `/fa/journal-entries/${entry.journal_entry_id}`;

/** What a document has posted. */
export const Entries = ({ of }: { of: string }) =>
  useCan()('fa.ledger.view') && (
    <List
      of="GET /fa/journal-entries"
      title="Entries"
      query={{ source_document_id: of }}
      columns={entryColumns}
      link={entryLink}
      empty="Nothing posted yet"
    />
  );

/** An accountant leaves the side with nothing on it blank. */
export const sides = [
  { field: 'debit', value: ({ debit }: { debit: number }) => debit || undefined },
  { field: 'credit', value: ({ credit }: { credit: number }) => credit || undefined },
] as const;

export const accountColumn = {
  label: 'Account',
  isWide: true,
  value: ({ account_number, name }: { account_number: string; name: string }) => `${account_number} ${name}`.trim(),
} as const;
