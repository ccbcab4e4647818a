import { about, addDays, type Decision, invalid, refuse, wrongStatus } from '@hearth/platform';
import type { Finding } from '../authorizations/validation.ts';
import { unless } from '../records/guards.ts';
import type { StatusReport } from '../x12/read-277.ts';
import {
  batched,
  become,
  type Claim,
  type ClaimEvent,
  factsOf,
  held,
  lined,
  posted,
  reported,
  submitted,
  unauthorized,
} from './claim.ts';

// A claim's way to its payer.

type ClaimDecision = Decision<ClaimEvent>;

export interface Checks {
  readonly today: string;
  /** From the claim's first day of service. */
  readonly filingDays: number;
  readonly missing: readonly string[];
  readonly isCoverageInactive: boolean;
  /** For the lines that need an authorization. */
  readonly findings: readonly Finding[];
}

/** Lines without authorization are a fact that others are told of, so they give an event and not a refusal. */
export function clear(
  state: Claim,
  { today, filingDays, missing, isCoverageInactive, findings }: Checks,
): ClaimDecision {
  const deadline = addDays(state.service_date, filingDays);
  if (today > deadline) return refuse('FILING_DEADLINE_PASSED', { deadline });
  if (missing.length > 0) return refuse('CLAIM_INCOMPLETE', { missing });
  if (isCoverageInactive) return refuse('COVERAGE_INACTIVE');
  const failed_lines = findings.flatMap(({ line_number, reason }) =>
    reason ? [{ line_number, reason_code: reason }] : [],
  );
  if (failed_lines.length > 0) return [unauthorized({ claim_id: state.claim_id, failed_lines })];
  const lines = state.lines.map((line) => ({
    ...line,
    authorization_id:
      findings.find(({ line_number }) => line_number === line.line_number)?.authorization_id ?? line.authorization_id,
  }));
  return [...(findings.length > 0 ? [lined({ lines })] : []), ...become(state, 'ready')];
}

/** With no insurer, it is all the patient's at once. */
export const billPatient = (state: Claim, submitted_by: string | undefined): ClaimDecision =>
  unless(state, 'draft') ?? [
    ...become(state, 'submitted'),
    submitted({ ...factsOf(state), submitted_by }),
    posted({ patientShareCents: state.total_cents }),
  ];

export const hold = (state: Claim, hold_reason: Claim['hold_reason']): ClaimDecision =>
  unless(state, 'ready', 'batched') ?? [...become(state, 'held'), held({ hold_reason })];

export const release = (state: Claim, reasons: readonly Claim['hold_reason'][]): ClaimDecision =>
  state.status === 'held' && reasons.includes(state.hold_reason) ? become(state, 'ready') : [];

export const putInBatch = (state: Claim, batch_id: string): ClaimDecision =>
  unless(state, 'ready') ?? [...become(state, 'batched'), batched({ batch_id })];

export const isIn = (state: Claim, batchId: string) => state.status === 'batched' && state.batch_id === batchId;

export const send = (state: Claim, { batchId, by }: { batchId: string; by?: string }): ClaimDecision =>
  isIn(state, batchId) ? [...become(state, 'submitted'), submitted({ ...factsOf(state), submitted_by: by })] : [];

/** Its batch came to nothing. A claim that the payer has answered since stays as it is. */
export const takeBack = (
  state: Claim,
  { batchId, to }: { batchId: string; to: 'ready' | 'rejected' },
): ClaimDecision => (state.batch_id === batchId && !unless(state, 'batched', 'submitted') ? become(state, to) : []);

export function noteStatus(state: Claim, { verdict, code, payer_claim_number }: StatusReport): ClaimDecision {
  const isAwaited = !unless(state, 'submitted', 'accepted');
  return [
    reported({ payer_status_code: code }, about(state.patient_id, { payer_claim_number })),
    ...(isAwaited && verdict !== 'unknown' ? become(state, verdict) : []),
  ];
}

interface Correction {
  readonly lines?: readonly { readonly line_number: number; readonly modifiers: string[] }[];
  readonly payer_claim_number?: string;
}

export function correct(state: Claim, { lines: changes = [], payer_claim_number }: Correction): ClaimDecision {
  const stray = changes.findIndex(({ line_number }) => line_number > state.lines.length);
  if (stray >= 0) return invalid([{ field: `lines.${stray}.line_number`, problem: 'is not a line of this claim' }]);
  const lines = state.lines.map((line) => ({
    ...line,
    ...changes.find(({ line_number }) => line_number === line.line_number),
  }));
  return (
    unless(state, 'draft', 'ready', 'held', 'rejected', 'denied', 'partially_paid') ?? [
      lined({ lines }),
      ...(payer_claim_number ? [reported({}, about(state.patient_id, { payer_claim_number }))] : []),
    ]
  );
}

export function voidClaim(state: Claim): ClaimDecision {
  if (state.status === 'void' || state.status === 'batched') return wrongStatus(state);
  const amounts = [state.paid_cents, state.patient_paid_cents, state.adjusted_cents, state.written_off_cents];
  return amounts.some((cents) => cents !== 0) ? refuse('CLAIM_HAS_POSTINGS') : become(state, 'void');
}
