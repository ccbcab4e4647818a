import {
  type DischargeType,
  type FacilityType,
  type PayloadOf,
  rhEpisodeCorrected,
  rhInvoiceCreationRequested,
  rhRentChanged,
  rhResidentAdmitted,
  rhResidentDischarged,
  rhResidentTransferred,
} from '@hearth/contracts';
import {
  about,
  addMonths,
  aggregate,
  type Decision,
  daysBetween,
  type EventOf,
  internal,
  outOfRange,
  published,
  refuse,
} from '@hearth/platform';
import type { Bed } from '../beds/bed.ts';

export type Agreement = NonNullable<PayloadOf<typeof rhResidentAdmitted>['resident_agreement']>;

interface Where {
  readonly residenceId: string;
  readonly bedId: string;
  readonly siteId?: string;
}

interface Admission extends Where {
  readonly residentId: string;
  readonly facilityType: FacilityType;
  readonly admittedOn: string;
  readonly agreement: Agreement;
  /** Set for a readmission. */
  readonly previousEpisodeId?: string;
}

export interface Episode extends Admission {
  readonly id: string;
  /** The beds before the present one, each until the date of a transfer. */
  readonly earlier: readonly (Where & { readonly until: string })[];
  readonly rentChanges: readonly { readonly agreementId: string; readonly cents: number; readonly from: string }[];
  /** By agreement. */
  readonly signedOn: Readonly<Record<string, string>>;
  readonly discharge?: { readonly on: string; readonly type: DischargeType; readonly destination?: string };
  readonly transferReason?: string;
  readonly correctionReason?: string;
}

export const opened = internal('rh_episode_opened').of<Admission>();
export const moved = internal('rh_episode_moved').of<Where & { facilityType: FacilityType; on: string }>();
export const transferred = published(rhResidentTransferred).withPersonal<{ reason?: string }>();
export const rentChanged = published(rhRentChanged);
export const agreementSigned = internal('rh_agreement_signed').of<{ agreementId: string; on: string }>();
export const corrected = published(rhEpisodeCorrected).withPersonal<{ reason: string }>();
export const admitted = published(rhResidentAdmitted);
export const invoiceRequested = published(rhInvoiceCreationRequested);
export const discharged = published(rhResidentDischarged).withPersonal<{ destination?: string }>();

export const episode = aggregate<Episode>('episode', { notFound: 'EPISODE_NOT_FOUND', siteOf: ({ siteId }) => siteId })
  .startsWith(opened, ({ streamId, data }) => ({ id: streamId, ...data, earlier: [], rentChanges: [], signedOn: {} }))
  .on(admitted)
  .on(invoiceRequested)
  .on(moved, (state, { data: { on, siteId, ...to } }) => ({
    ...state,
    ...to,
    siteId,
    earlier: [
      ...state.earlier,
      { residenceId: state.residenceId, bedId: state.bedId, siteId: state.siteId, until: on },
    ],
  }))
  .on(transferred, (state, { personal }) => ({ ...state, transferReason: personal?.reason }))
  .on(rentChanged, (state, { data }) => ({
    ...state,
    rentChanges: [
      ...state.rentChanges,
      { agreementId: data.agreement_id, cents: data.amount, from: data.effective_date },
    ],
  }))
  .on(agreementSigned, (state, { data }) => ({
    ...state,
    signedOn: { ...state.signedOn, [data.agreementId]: data.on },
  }))
  .on(corrected, ({ agreement, discharge: end, ...state }, { data, personal }) => ({
    ...state,
    admittedOn: data.admission_date,
    agreement: { ...agreement, payment_terms: { ...agreement.payment_terms, start_date: data.rent_start_date } },
    discharge: end && { ...end, on: data.discharge_date ?? end.on },
    correctionReason: personal?.reason,
  }))
  .on(discharged, (state, { data, personal }) => ({
    ...state,
    discharge: { on: data.discharge_date, type: data.discharge_type, destination: personal?.destination },
  }));

/** Each bed of the stay with its nights, in order. */
export function placementsOf({ earlier, admittedOn, residenceId, bedId, siteId, discharge: end }: Episode) {
  return [...earlier, { residenceId, bedId, siteId, until: end?.on }].map((placement, index) => ({
    ...placement,
    from: earlier[index - 1]?.until ?? admittedOn,
  }));
}

export type EpisodeDecision = Decision<EventOf<typeof episode>>;

export const implausible = (field: string, day: string, today: string) =>
  outOfRange(field, day, addMonths(today, -120), addMonths(today, 12));

export interface Admit {
  readonly id: string;
  readonly residentId: string;
  readonly bed: Bed;
  readonly date: string;
  readonly agreement: Agreement;
  readonly previousEpisodeId?: string;
  readonly urgency?: 'urgent' | 'routine';
  readonly today: string;
}

export function admit(
  _: Episode | undefined,
  { id, residentId, bed, date, agreement, previousEpisodeId, urgency, today }: Admit,
): EpisodeDecision {
  const { agreement_id, payment_terms: terms } = agreement;
  const refusal =
    implausible('admission_date', date, today) ?? implausible('payment_terms.start_date', terms.start_date, today);
  if (refusal) return refusal;
  const { residenceId, siteId, facilityType } = bed;
  const stay = {
    episode_id: id,
    resident_profile_id: residentId,
    residence_id: residenceId,
    facility_type: facilityType,
    admission_date: date,
    agreement_id,
  };
  return [
    opened({
      residentId,
      residenceId,
      bedId: bed.id,
      siteId,
      facilityType,
      admittedOn: date,
      agreement,
      previousEpisodeId,
    }),
    admitted({ ...stay, bed_id: bed.id, urgency, resident_agreement: agreement }),
    invoiceRequested({
      ...stay,
      payment_amount: terms.amount,
      payment_frequency: terms.frequency,
      payment_start_date: terms.start_date,
      due_day_of_month: terms.due_day_of_month,
      payment_methods: terms.payment_methods,
      late_fee_amount: terms.late_fee_amount ?? 0,
      grace_period_days: terms.grace_period_days ?? 0,
    }),
  ];
}

export interface Discharge {
  readonly date: string;
  readonly type: DischargeType;
  readonly destination?: string;
  readonly today: string;
}

export function discharge(state: Episode, { date, type, destination, today }: Discharge): EpisodeDecision {
  if (state.discharge) return refuse('EPISODE_NOT_ACTIVE');
  if (date < state.admittedOn)
    return refuse('DISCHARGE_BEFORE_ADMISSION', { field: 'discharge_date', admission_date: state.admittedOn });
  const transfer_date = state.earlier.at(-1)?.until;
  if (transfer_date && date < transfer_date)
    return refuse('DATE_CROSSES_TRANSFER', { field: 'discharge_date', transfer_date });
  const facts = {
    episode_id: state.id,
    resident_profile_id: state.residentId,
    residence_id: state.residenceId,
    facility_type: state.facilityType,
    discharge_date: date,
    discharge_type: type,
    actual_length_of_stay_days: daysBetween(state.admittedOn, date),
  };
  return implausible('discharge_date', date, today) ?? [discharged(facts, about(state.residentId, { destination }))];
}
