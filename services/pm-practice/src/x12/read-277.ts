import {
  broken,
  codesIn,
  day,
  first,
  loops,
  optional,
  required,
  type Segment,
  type TransactionSet,
} from './segments.ts';

export interface StatusReport {
  /** Of a claim, or of all that was sent together. */
  readonly level: 'claim' | 'batch' | 'provider';
  readonly reference: string;
  readonly verdict: 'accepted' | 'rejected' | 'unknown';
  /** The category and the status, such as `A7:562`. */
  readonly code: string;
  readonly date?: string;
  readonly payer_claim_number?: string;
}

const LEVELS: Readonly<Record<string, StatusReport['level']>> = {
  21: 'batch',
  19: 'provider',
  22: 'claim',
  23: 'claim',
  PT: 'claim',
};

/** A finalized claim counts as accepted even if it was denied: the denial and its reasons come with the 835. */
function verdictOf(status: Segment): StatusReport['verdict'] {
  const [category = ''] = codesIn(status, 1);
  if (!/^[A-Z][A-Z0-9]\d?$/.test(category)) throw broken(status, 'has no status category in STC01');
  if (status.elements[3] === 'U' || /^A[3678]$/.test(category)) return 'rejected';
  return /^(A[0125]|[PFR]\w+)$/.test(category) ? 'accepted' : 'unknown';
}

function reportIn(level: StatusReport['level'], { head, body }: { head: Segment; body: Segment[] }): StatusReport {
  const statuses = body.filter(({ id }) => id === 'STC');
  const status = statuses.find((each) => verdictOf(each) === 'rejected') ?? statuses[0];
  if (!status) throw broken(head, 'is followed by no STC segment');
  return {
    level,
    reference: required(head, 2),
    verdict: verdictOf(status),
    code: codesIn(status, 1).slice(0, 2).join(':'),
    date: day(status.elements[2]),
    payer_claim_number: optional(first(body, 'REF', '1K'), 2),
  };
}

/** Both the answer to a 276 and the claim acknowledgment, the 277CA. */
export function read277({ header, segments }: TransactionSet): StatusReport[] {
  const reports = loops(segments, 'HL').flatMap(({ head, body }) => {
    const level = LEVELS[required(head, 3)];
    return level ? loops(body, 'TRN').map((trace) => reportIn(level, trace)) : [];
  });
  if (reports.length === 0) throw broken(header, 'begins a 277 that reports on nothing');
  return reports;
}
