import { eventsOf } from '../../define/event.ts';
import { date, money, oneOf, optional, uuid } from '../../define/fields.ts';
import { facilityTypes } from '../../vocabulary/housing.ts';

const event = eventsOf('rh', 'rh_events');

export const rhRentChanged = event(
  'rh_rent_changed',
  'A new agreement sets the rent of a stay from a date on. Its frequency stays as it was.',
  { episode_id: uuid, agreement_id: uuid, amount: money, effective_date: date },
);

export const rhResidentTransferred = event(
  'rh_resident_transferred',
  "A stay goes on in another bed. The event's site is the new one.",
  {
    episode_id: uuid,
    resident_profile_id: uuid,
    previous_residence_id: uuid,
    previous_bed_id: uuid,
    residence_id: uuid,
    bed_id: uuid,
    facility_type: oneOf(...facilityTypes),
    transfer_date: date,
  },
  { withheld: { reason: 'text' } },
);

export const rhEpisodeCorrected = event(
  'rh_episode_corrected',
  'A date of a stay was wrong. These are all of its dates as they now stand.',
  { episode_id: uuid, admission_date: date, rent_start_date: date, discharge_date: optional(date) },
  { withheld: { reason: 'text' } },
);
