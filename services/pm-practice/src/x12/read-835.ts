import {
  broken,
  cents,
  coded,
  codesIn,
  day,
  first,
  loops,
  optional,
  required,
  type Segment,
  type TransactionSet,
} from './segments.ts';

export interface Adjustment {
  /** CO, PR, OA, PI or CR: who bears it. */
  readonly group: string;
  /** A claim adjustment reason code. */
  readonly reason: string;
  readonly amount_cents: number;
}

export interface ClaimPayment {
  readonly claim_number: string;
  readonly status_code: string;
  readonly charged_cents: number;
  readonly paid_cents: number;
  readonly payer_claim_number?: string;
  /** Those of the claim and of its lines. */
  readonly adjustments: readonly Adjustment[];
  readonly remark_codes: readonly string[];
}

export interface Advice {
  readonly trace_number: string;
  readonly originator?: string;
  readonly payer_name?: string;
  readonly payment_date?: string;
  readonly total_amount_cents: number;
  readonly claims: readonly ClaimPayment[];
  /** A positive one lessens the payment. */
  readonly provider_adjustments: readonly { readonly reason: string; readonly amount_cents: number }[];
}

/** The places of a segment's repeated groups, of which the first is required. */
const placesIn = ({ elements }: Segment, start: number, step: number) =>
  elements
    .flatMap((_, at) => (at > start && (at - start) % step === 0 && (elements[at] || elements[at + 1]) ? [at] : []))
    .toSpliced(0, 0, start);

const adjustmentsIn = (segment: Segment): Adjustment[] =>
  placesIn(segment, 2, 3).map((at) => ({
    group: coded(segment, 1, /^(CO|PR|OA|PI|CR)$/),
    reason: coded(segment, at, /^[A-Z]?\d{1,3}$/),
    amount_cents: cents(segment, at + 1),
  }));

function claimIn({ head, body }: { head: Segment; body: Segment[] }): ClaimPayment {
  const remarks = body
    .filter(({ id }) => ['LQ', 'MOA', 'MIA'].includes(id))
    .flatMap(({ elements }) => elements.slice(2));
  return {
    claim_number: required(head, 1),
    status_code: coded(head, 2, /^\d{1,2}$/),
    charged_cents: cents(head, 3),
    paid_cents: cents(head, 4),
    payer_claim_number: optional(head, 7),
    adjustments: body.filter(({ id }) => id === 'CAS').flatMap(adjustmentsIn),
    remark_codes: [...new Set(remarks.filter((code) => /^[A-Z]{1,2}\d{1,3}$/.test(code)))],
  };
}

/** Patients' names and member ids are passed over, so nothing that is stored of a remittance holds them. */
export function read835({ header, segments }: TransactionSet): Advice {
  const [payment, trace] = [first(segments, 'BPR'), first(segments, 'TRN')];
  if (!payment || !trace) throw broken(header, `begins an 835 that has no ${payment ? 'TRN' : 'BPR'} segment`);
  const total = cents(payment, 2);
  return {
    trace_number: required(trace, 2),
    originator: optional(trace, 3),
    payer_name: optional(first(segments, 'N1', 'PR'), 2),
    payment_date: day(payment.elements[16]) ?? day(first(segments, 'DTM', '405')?.elements[2]),
    total_amount_cents: payment.elements[3] === 'D' ? 0 - total : total,
    claims: loops(segments, 'CLP').map(claimIn),
    provider_adjustments: segments
      .filter(({ id }) => id === 'PLB')
      .flatMap((segment) =>
        placesIn(segment, 3, 2).map((at) => ({
          reason: codesIn(segment, at)[0] ?? '',
          amount_cents: cents(segment, at + 1),
        })),
      ),
  };
}
