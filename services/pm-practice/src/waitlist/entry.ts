import { pmWaitlistSlotOffered } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, type Row } from '@hearth/platform';
import type { waitlist_entriesModel } from '../../prisma/generated/models.ts';
import { moved, withData } from '../patients/patient.ts';

export const entryStatuses = ['waiting', 'offered', 'booked', 'closed'] as const;
export const waitReasons = ['requested', 'screening', 'intake', 'awaiting_bed', 'safety_follow_up'] as const;

export interface Entry extends Row<waitlist_entriesModel> {
  readonly status: (typeof entryStatuses)[number];
  readonly reason: (typeof waitReasons)[number];
}

type Joining = Pick<Entry, 'patient_id' | 'lead_id' | 'provider_id' | 'reason' | 'is_urgent' | 'due_at'>;

export const joined = internal('pm_waitlist_joined').of<Joining>();
export const offered = published(pmWaitlistSlotOffered);
export const passed = internal('pm_waitlist_offer_passed').of<object>();
export const left = internal('pm_waitlist_left').of<Pick<Entry, 'status' | 'appointment_id' | 'patient_id'>>();

export const entry = aggregate<Entry>('waitlist_entry', { notFound: 'WAITLIST_ENTRY_NOT_FOUND' })
  // A lead who joins again, for another reason, keeps their place.
  .startsWith(joined, ({ streamId, data, recordedAt }, state) => ({
    waitlist_entry_id: streamId,
    ...data,
    status: 'waiting',
    joined_at: state?.joined_at ?? recordedAt,
  }))
  .on(offered, (state, { data }) => ({
    ...state,
    status: 'offered',
    offered_provider_id: data.provider_id,
    offered_at: data.start_datetime,
  }))
  .on(passed, (state) => ({ ...state, status: 'waiting', offered_provider_id: undefined, offered_at: undefined }))
  .on(left, withData)
  .on(moved, withData);

export const isOpen = ({ status }: Entry) => status === 'waiting' || status === 'offered';

export const close = (state: Entry): Decision<EventOf<typeof entry>> =>
  isOpen(state) ? [left({ status: 'closed' })] : [];
