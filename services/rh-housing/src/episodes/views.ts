import type { Row } from '@hearth/platform';
import type { episodesModel } from '../../prisma/generated/models.ts';
import { stateView } from '../toolkit.ts';
import { type Episode, episode, placementsOf } from './episode.ts';

export function episodeRow(state: Episode): Row<episodesModel> {
  const { agreement_id, payment_terms: terms } = state.agreement;
  const latest = state.rentChanges.at(-1);
  return {
    episode_id: state.id,
    resident_profile_id: state.residentId,
    residence_id: state.residenceId,
    bed_id: state.bedId,
    site_id: state.siteId,
    facility_type: state.facilityType,
    status: state.discharge ? 'discharged' : 'admitted',
    admission_date: state.admittedOn,
    discharge_date: state.discharge?.on,
    discharge_type: state.discharge?.type,
    exit_destination: state.discharge?.destination,
    previous_episode_id: state.previousEpisodeId,
    transfer_reason: state.transferReason,
    correction_reason: state.correctionReason,
    agreement_id: latest?.agreementId ?? agreement_id,
    rent_cents: latest?.cents ?? terms.amount,
    rent_frequency: terms.frequency,
    rent_start_date: terms.start_date,
    due_day_of_month: terms.due_day_of_month,
    payment_methods: terms.payment_methods,
    late_fee_cents: terms.late_fee_amount,
    grace_period_days: terms.grace_period_days,
  };
}

export const views = [
  stateView('episodes', episode, (state) => [episodeRow(state)]),
  stateView('placements', episode, (state) =>
    placementsOf(state).map(({ residenceId, bedId, siteId, from, until }, position) => ({
      episode_id: state.id,
      position,
      resident_profile_id: state.residentId,
      residence_id: residenceId,
      bed_id: bedId,
      site_id: siteId,
      from_date: from,
      until_date: until,
    })),
  ),
];
