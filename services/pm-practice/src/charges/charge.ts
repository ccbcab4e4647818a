import { isDeepStrictEqual } from 'node:util';
import { chargeApproved, chargeStatusChanged, pmResidentialChargeHeld } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, type Row } from '@hearth/platform';
import type { chargesModel } from '../../prisma/generated/models.ts';
import type { Modality } from '../appointments/appointment.ts';
import { moved, withData } from '../patients/patient.ts';
import { unless } from '../records/guards.ts';

export const chargeStatuses = ['held', 'pending', 'approved', 'billed', 'void'] as const;
export const chargeSources = ['note', 'group', 'peer', 'intake', 'assessment', 'per_diem', 'manual'] as const;

const authorizationHolds = [
  'bhrf_continued_stay_auth_required',
  'authorization_expired',
  'authorization_missing',
  'payer_response_pending',
] as const;
export const holdReasons = ['no_coverage', 'no_fee', 'too_short', ...authorizationHolds] as const;

/** What was done, as it was documented. */
export interface Service {
  /** Missing for a day of a stay, whose code is the payer's. */
  readonly code?: string;
  readonly minutes?: number;
  readonly modifiers: readonly string[];
  readonly modality?: Modality;
  readonly place: string;
  readonly noteId?: string;
}

export interface Charge extends Row<chargesModel> {
  readonly status: (typeof chargeStatuses)[number];
  readonly source: (typeof chargeSources)[number];
  readonly hold_reason?: (typeof holdReasons)[number];
  readonly modifiers: string[];
  readonly service: Service;
}

export type Capture = Pick<
  Charge,
  'patient_id' | 'provider_id' | 'site_id' | 'source' | 'encounter_id' | 'episode_id' | 'service_date' | 'service'
>;

/** What the service comes to, and what keeps it from being billed. */
export type Pricing = Pick<
  Charge,
  | 'procedure_code'
  | 'modifiers'
  | 'units'
  | 'amount_cents'
  | 'service_type'
  | 'revenue_code'
  | 'payer_id'
  | 'coverage_id'
  | 'authorization_id'
  | 'hold_reason'
>;

/** Every field is named, so that a new pricing takes away what the last one had. */
const pricingOf = (from: Pricing): Pricing => ({
  procedure_code: from.procedure_code,
  modifiers: from.modifiers,
  units: from.units,
  amount_cents: from.amount_cents,
  service_type: from.service_type,
  revenue_code: from.revenue_code,
  payer_id: from.payer_id,
  coverage_id: from.coverage_id,
  authorization_id: from.authorization_id,
  hold_reason: from.hold_reason,
});

const documented = (service: Service) => ({
  service,
  duration_minutes: service.minutes,
  place_of_service: service.place,
});

export const captured = internal('pm_charge_captured').of<Capture & Pricing>();
export const amended = internal('pm_charge_amended').of<Service>();
export const priced = internal('pm_charge_priced').of<Pricing>();
export const claimed = internal('pm_charge_claimed').of<{ claim_id?: string }>();
export const placed = internal('pm_charge_placed').of<{ is_outside_stay: boolean }>();
export const statusChanged = published(chargeStatusChanged);
export const approved = published(chargeApproved);
export const dayHeld = published(pmResidentialChargeHeld);

export const charge = aggregate<Charge>('charge', { notFound: 'CHARGE_NOT_FOUND', siteOf: ({ site_id }) => site_id })
  .startsWith(captured, ({ streamId, data }) => ({
    charge_id: streamId,
    ...data,
    ...documented(data.service),
    status: data.hold_reason ? 'held' : 'pending',
    is_outside_stay: false,
  }))
  .on(amended, (state, { data }) => ({ ...state, ...documented(data) }))
  .on(priced, (state, { data }) => ({ ...state, ...pricingOf(data) }))
  .on(claimed, (state, { data }) => ({ ...state, claim_id: data.claim_id }))
  .on(placed, withData)
  .on(statusChanged, (state, { data }) => ({
    ...state,
    status: chargeStatuses.find((each) => each === data.new_status) ?? state.status,
  }))
  .on(approved)
  .on(dayHeld)
  .on(moved, withData);

type ChargeEvent = EventOf<typeof charge>;
type Named = Pick<Charge, 'charge_id' | 'patient_id' | 'payer_id' | 'encounter_id'>;

const factsOf = ({ charge_id, patient_id, payer_id, encounter_id }: Named) => ({
  charge_id,
  patient_id,
  payer_id,
  encounter_id,
});

const become = (state: Named & Partial<Pick<Charge, 'status'>>, new_status: Charge['status']) =>
  state.status === new_status ? [] : [statusChanged({ ...factsOf(state), new_status, old_status: state.status })];

export interface Appraisal {
  readonly pricing: Pricing;
  /** For a day of a stay. */
  readonly residenceId?: string;
}

function heldDay({ service_date, patient_id }: Capture, { pricing, residenceId }: Appraisal): ChargeEvent[] {
  const hold_reason = authorizationHolds.find((each) => each === pricing.hold_reason);
  return hold_reason && residenceId
    ? [dayHeld({ service_date, residence_ref: residenceId, chart_ref: patient_id, hold_reason })]
    : [];
}

const statusFor = ({ hold_reason }: Pricing) => (hold_reason ? 'held' : 'pending');

/** A service that has its charge gets no second one, even if the first was voided. */
export function capture(
  state: Charge | undefined,
  given: Appraisal & { id: string; facts: Capture },
): Decision<ChargeEvent> {
  const { id, facts, pricing } = given;
  if (state) return [];
  return [
    captured({ ...facts, ...pricing }),
    ...become({ charge_id: id, ...facts, ...pricing }, statusFor(pricing)),
    ...heldDay(facts, given),
  ];
}

export function reprice(state: Charge, appraisal: Appraisal): Decision<ChargeEvent> {
  const { pricing } = appraisal;
  return [
    ...(isDeepStrictEqual(pricingOf(state), pricingOf(pricing)) ? [] : [priced(pricing)]),
    ...become({ ...state, payer_id: pricing.payer_id }, statusFor(pricing)),
    ...(state.status === 'held' && state.hold_reason === pricing.hold_reason ? [] : heldDay(state, appraisal)),
  ];
}

export const approve = (state: Charge, changed_by: string | undefined): Decision<ChargeEvent> =>
  unless(state, 'pending') ?? [
    ...become(state, 'approved'),
    approved({ ...factsOf(state), new_status: 'approved', changed_by }),
  ];

export const voidCharge = (state: Charge): Decision<ChargeEvent> =>
  unless(state, 'held', 'pending', 'approved') ?? become(state, 'void');

export const bill = (state: Charge, claim_id: string): Decision<ChargeEvent> =>
  unless(state, 'approved') ?? [claimed({ claim_id }), ...become(state, 'billed')];

/** Its claim was voided. A day that turned out not to be part of the stay goes with it. */
export const unbill = (state: Charge): Decision<ChargeEvent> => [
  claimed({}),
  ...become(state, state.is_outside_stay ? 'void' : 'approved'),
];
