import { referralAccepted } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, type Row } from '@hearth/platform';
import type { referralsModel } from '../../prisma/generated/models.ts';
import { moved, withData } from '../patients/patient.ts';
import { unless } from '../records/guards.ts';

export const directions = ['inbound', 'outbound'] as const;
export const urgencies = ['routine', 'urgent', 'emergent'] as const;
export const referralStatuses = ['pending', 'accepted', 'declined', 'completed'] as const;

export interface Referral extends Row<referralsModel> {
  readonly direction: (typeof directions)[number];
  readonly urgency: (typeof urgencies)[number];
  readonly status: (typeof referralStatuses)[number];
}

export const received = internal('pm_referral_received')
  .of<Pick<Referral, 'patient_id' | 'direction' | 'urgency'>>()
  .withPersonal<Pick<Referral, 'facility' | 'reason' | 'from_level_of_care' | 'to_level_of_care'>>();
export const accepted = published(referralAccepted);
export const concluded = internal('pm_referral_concluded').of<Pick<Referral, 'status'>>();

export const referral = aggregate<Referral>('referral', { notFound: 'PATIENT_REFERRAL_NOT_FOUND' })
  .startsWith(received, ({ streamId, data, personal, recordedAt }) => ({
    referral_id: streamId,
    ...data,
    ...personal,
    status: 'pending',
    received_at: recordedAt,
  }))
  .on(accepted, (state) => ({ ...state, status: 'accepted' }))
  .on(concluded, withData)
  .on(moved, withData);

type ReferralDecision = Decision<EventOf<typeof referral>>;

/** The levels of care are left out of the event: they can tell of a substance use disorder. */
export function accept(state: Referral): ReferralDecision {
  const { referral_id, patient_id, direction, urgency } = state;
  return unless(state, 'pending') ?? [accepted({ referral_id, patient_id, referral_direction: direction, urgency })];
}

export const decline = (state: Referral): ReferralDecision =>
  unless(state, 'pending') ?? [concluded({ status: 'declined' })];

export const complete = ({ status }: Referral): ReferralDecision =>
  status === 'accepted' ? [concluded({ status: 'completed' })] : [];
