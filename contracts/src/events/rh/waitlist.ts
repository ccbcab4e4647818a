import { eventsOf } from '../../define/event.ts';
import { oneOf, optional, timestamp, uuid } from '../../define/fields.ts';

const event = eventsOf('rh', 'rh_events');

const entry = { waitlist_entry_id: uuid, resident_profile_id: uuid, lead_id: optional(uuid) };

export const rhApplicantWaitlisted = event(
  'rh_applicant_waitlisted',
  'Someone waits for a bed: none was free, or an offer was declined or ran out.',
  { ...entry, reason: oneOf('no_bed_available', 'offer_declined', 'offer_expired') },
);

export const rhBedOffered = event('rh_bed_offered', 'A free bed is held for someone on the waitlist.', {
  ...entry,
  bed_id: uuid,
  residence_id: uuid,
  expires_at: timestamp,
});

export const rhWaitlistEntryClosed = event('rh_waitlist_entry_closed', 'Someone no longer waits for a bed.', {
  ...entry,
  outcome: oneOf('admitted', 'withdrawn'),
  episode_id: optional(uuid),
});
