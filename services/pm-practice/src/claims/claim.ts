import {
  claimAdjudicated,
  claimCreated,
  claimStatusChanged,
  claimSubmitted,
  denialReceived,
  type PayloadOf,
  pmAuthValidationFailed,
} from '@hearth/contracts';
import { aggregate, derivedId, type EventOf, internal, published, type Row, type Work } from '@hearth/platform';
import type { claimsModel } from '../../prisma/generated/models.ts';
import { moved, withData } from '../patients/patient.ts';

export const claimStatuses = [
  'draft',
  'ready',
  'held',
  'batched',
  'submitted',
  'accepted',
  'rejected',
  'partially_paid',
  'paid',
  'denied',
  'closed',
  'void',
] as const;
export const claimTypes = ['professional_837p', 'institutional_837i'] as const;
export const claimHolds = ['consent_missing', 'consent_revoked', 'no_diagnosis', 'incomplete'] as const;
export const tiers = ['early', 'standard', 'final'] as const;

export const MAX_LINES = 50;

export interface Line {
  readonly line_number: number;
  readonly charge_id: string;
  readonly service_date: string;
  readonly procedure_code: string;
  readonly modifiers: string[];
  readonly units: number;
  readonly amount_cents: number;
  readonly service_type: string;
  readonly revenue_code?: string;
  readonly authorization_id?: string;
  readonly noteId?: string;
}

/** It holds no diagnosis. Those stay in the chart, which is asked each time that a file is written. */
export interface Claim extends Row<claimsModel> {
  readonly status: (typeof claimStatuses)[number];
  readonly claim_type: (typeof claimTypes)[number];
  readonly hold_reason?: (typeof claimHolds)[number];
  readonly coverage_id: string;
  readonly provider_id?: string;
  readonly site_id?: string;
  readonly episode_id?: string;
  readonly place_of_service: string;
  readonly lines: Line[];
  /** What the payer left for the patient to pay, and the part of the adjustments that was the payer's. */
  readonly patientShareCents: number;
  readonly contractualCents: number;
  /** The 276 that has not been answered yet. */
  readonly inquiryId?: string;
  readonly collectionsEntryId?: string;
}

const AMOUNTS = [
  'paid_cents',
  'patient_paid_cents',
  'adjusted_cents',
  'written_off_cents',
  'patientShareCents',
  'contractualCents',
] as const;

/** What is added to each of a claim's amounts. */
export type Movement = Partial<Pick<Claim, (typeof AMOUNTS)[number]>>;

export function afterMovement(state: Claim, movement: Movement): Claim {
  const next = { ...state };
  for (const amount of AMOUNTS) next[amount] += movement[amount] ?? 0;
  const balance_cents =
    next.total_cents - next.paid_cents - next.patient_paid_cents - next.adjusted_cents - next.written_off_cents;
  return {
    ...next,
    balance_cents,
    patient_due_cents: Math.max(0, Math.min(balance_cents, next.patientShareCents - next.patient_paid_cents)),
  };
}

export type Draft = Pick<
  Claim,
  | 'claim_number'
  | 'patient_id'
  | 'payer_id'
  | 'coverage_id'
  | 'provider_id'
  | 'site_id'
  | 'episode_id'
  | 'claim_type'
  | 'place_of_service'
  | 'service_date'
  | 'total_cents'
  | 'lines'
>;

export const drafted = internal('pm_claim_drafted').of<Draft>();
export const lined = internal('pm_claim_lined').of<Pick<Claim, 'lines'>>();
export const held = internal('pm_claim_held').of<Pick<Claim, 'hold_reason'>>();
export const batched = internal('pm_claim_batched').of<Pick<Claim, 'batch_id'>>();
export const inquired = internal('pm_claim_inquired').of<Pick<Claim, 'inquiryId'>>();
export const reported = internal('pm_claim_reported')
  .of<Pick<Claim, 'payer_status_code' | 'adjudication_date'>>()
  .withPersonal<Pick<Claim, 'payer_claim_number'>>();
export const posted = internal('pm_claim_posted').of<Movement>();
export const disputed = internal('pm_claim_disputed').of<Pick<Claim, 'denial_id'>>();
export const referred = internal('pm_claim_referred')
  .of<Pick<Claim, 'collections_tier' | 'collectionsEntryId'>>()
  .withPersonal<{ reason?: string }>();
export const created = published(claimCreated);
export const statusChanged = published(claimStatusChanged);
export const submitted = published(claimSubmitted);
export const unauthorized = published(pmAuthValidationFailed);
export const adjudicated = published(claimAdjudicated);
export const denied = published(denialReceived);

export const claim = aggregate<Claim>('claim', { notFound: 'CLAIM_NOT_FOUND', siteOf: ({ site_id }) => site_id })
  .startsWith(drafted, ({ streamId, data }) => ({
    claim_id: streamId,
    ...data,
    status: 'draft',
    paid_cents: 0,
    patient_paid_cents: 0,
    adjusted_cents: 0,
    written_off_cents: 0,
    patientShareCents: 0,
    contractualCents: 0,
    balance_cents: data.total_cents,
    patient_due_cents: 0,
  }))
  .on(created)
  .on(lined, withData)
  .on(statusChanged, (state, { data }) => ({
    ...state,
    status: claimStatuses.find((each) => each === data.new_status) ?? state.status,
    hold_reason: undefined,
    ...(data.new_status === 'void' && { balance_cents: 0, patient_due_cents: 0 }),
  }))
  .on(held, withData)
  .on(batched, withData)
  .on(submitted, (state, { recordedAt }) => ({ ...state, submitted_at: state.submitted_at ?? recordedAt }))
  .on(inquired, withData)
  .on(reported, (state, { data, personal }) => ({ ...state, ...data, ...personal, inquiryId: undefined }))
  .on(unauthorized)
  .on(posted, (state, { data }) => afterMovement(state, data))
  .on(adjudicated)
  .on(denied)
  .on(disputed, (state, { data }) => ({ ...state, denial_id: data.denial_id }))
  .on(referred, (state, { data }) => ({
    ...state,
    collections_tier: data.collections_tier,
    collectionsEntryId: data.collectionsEntryId,
  }))
  .on(moved, withData);

export type ClaimEvent = EventOf<typeof claim>;

export const factsOf = ({ claim_id, patient_id, payer_id, claim_type, total_cents, lines }: Claim) => ({
  claim_id,
  patient_id,
  payer_id,
  claim_type,
  total_charge: total_cents,
  line_count: lines.length,
});

type Ruling = Pick<PayloadOf<typeof claimStatusChanged>, 'paid_amount' | 'denial_codes'>;

export const become = (state: Claim, new_status: Claim['status'], ruling?: Ruling): ClaimEvent[] =>
  state.status === new_status
    ? []
    : [statusChanged({ ...factsOf(state), ...ruling, new_status, previous_status: state.status })];

/** A claim is owed, and in the ledger, from when it is first sent. */
export const isOwed = ({ submitted_at, status }: Claim) => submitted_at !== undefined && status !== 'void';

/** From its number as a payer gives it back, which may be without the hyphen or in another case. */
export function claimIdOf({ organizationId }: Work, number: string): string | undefined {
  const digits = /^CLM-?(\d{6,9})$/i.exec(number)?.[1];
  return digits && derivedId(organizationId, 'claim', Number(digits));
}
