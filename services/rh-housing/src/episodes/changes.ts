import { about, addMonths, outOfRange, refuse } from '@hearth/platform';
import type { Bed } from '../beds/bed.ts';
import {
  agreementSigned,
  corrected,
  type Episode,
  type EpisodeDecision,
  implausible,
  moved,
  placementsOf,
  rentChanged,
  transferred,
} from './episode.ts';

export const MAX_TRANSFERS = 100;
export const MAX_RENT_CHANGES = 100;

export interface Transfer {
  readonly to: Bed;
  readonly date: string;
  readonly reason?: string;
  readonly today: string;
}

export function transfer(state: Episode, { to, date, reason, today }: Transfer): EpisodeDecision {
  if (state.discharge) return refuse('EPISODE_NOT_ACTIVE');
  if (state.earlier.length >= MAX_TRANSFERS) return refuse('TOO_MANY_CHANGES', { max_transfers: MAX_TRANSFERS });
  const since = state.earlier.at(-1)?.until ?? state.admittedOn;
  // A reservation moves as a whole, on its admission date.
  const refusal = outOfRange('transfer_date', date, since, since > today ? since : today);
  if (refusal) return refusal;
  const { id: bedId, residenceId, siteId, facilityType } = to;
  const facts = {
    episode_id: state.id,
    resident_profile_id: state.residentId,
    previous_residence_id: state.residenceId,
    previous_bed_id: state.bedId,
    residence_id: residenceId,
    bed_id: bedId,
    facility_type: facilityType,
    transfer_date: date,
  };
  return [
    moved({ bedId, residenceId, siteId, facilityType, on: date }),
    transferred(facts, about(state.residentId, { reason })),
  ];
}

export interface ChangeRent {
  readonly agreementId: string;
  readonly cents: number;
  readonly from: string;
  readonly today: string;
}

/** Agreements follow one another, so a change cannot reach behind the last. One on the same day replaces it. */
export function changeRent(state: Episode, { agreementId, cents, from, today }: ChangeRent): EpisodeDecision {
  const { rentChanges, agreement, discharge } = state;
  if (rentChanges.length >= MAX_RENT_CHANGES) return refuse('TOO_MANY_CHANGES', { max_changes: MAX_RENT_CHANGES });
  if (discharge && from >= discharge.on) return refuse('EPISODE_NOT_ACTIVE', { field: 'effective_date' });
  const earliest = rentChanges.at(-1)?.from ?? agreement.payment_terms.start_date;
  return (
    outOfRange('effective_date', from, earliest, addMonths(today, 12)) ?? [
      rentChanged({ episode_id: state.id, agreement_id: agreementId, amount: cents, effective_date: from }),
    ]
  );
}

export function sign(state: Episode, signature: { agreementId: string; on: string; today: string }): EpisodeDecision {
  const { agreementId, on, today } = signature;
  if (state.signedOn[agreementId]) return refuse('AGREEMENT_ALREADY_SIGNED');
  return outOfRange('signed_on', on, addMonths(today, -120), today) ?? [agreementSigned({ agreementId, on })];
}

export interface CorrectDates {
  readonly admittedOn?: string;
  readonly dischargedOn?: string;
  readonly rentStartsOn?: string;
  readonly reason: string;
  readonly today: string;
}

export function correctDates(state: Episode, command: CorrectDates): EpisodeDecision {
  const { admittedOn = state.admittedOn, dischargedOn = state.discharge?.on, reason, today } = command;
  if (dischargedOn && !state.discharge) return refuse('EPISODE_NOT_ENDED', { field: 'discharge_date' });
  const { start_date } = state.agreement.payment_terms;
  // Rent that began with the stay moves with it. A start that was agreed apart from it stays.
  const { rentStartsOn = start_date === state.admittedOn ? admittedOn : start_date } = command;
  if (admittedOn === state.admittedOn && dischargedOn === state.discharge?.on && rentStartsOn === start_date) return [];

  if (dischargedOn && dischargedOn < admittedOn)
    return refuse('DISCHARGE_BEFORE_ADMISSION', { field: 'discharge_date', admission_date: admittedOn });
  const transfers = placementsOf(state).slice(1);
  const [first, last] = [transfers.at(0)?.from, transfers.at(-1)?.from];
  if (first && admittedOn > first)
    return refuse('DATE_CROSSES_TRANSFER', { field: 'admission_date', transfer_date: first });
  if (last && dischargedOn && dischargedOn < last)
    return refuse('DATE_CROSSES_TRANSFER', { field: 'discharge_date', transfer_date: last });

  const dates = { admission_date: admittedOn, rent_start_date: rentStartsOn, discharge_date: dischargedOn };
  const refusal = Object.entries(dates)
    .map(([field, day]) => day && implausible(field, day, today))
    .find(Boolean);
  return refusal || [corrected({ episode_id: state.id, ...dates }, about(state.residentId, { reason }))];
}
