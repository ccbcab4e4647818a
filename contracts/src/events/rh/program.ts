import { eventsOf } from '../../define/event.ts';
import { date, money, oneOf, optional, timestamp, uuid } from '../../define/fields.ts';
import { chargeCategories } from '../../vocabulary/housing.ts';

const event = eventsOf('rh', 'rh_events');

export const rhPhaseAdvanced = event(
  'rh_phase_advanced',
  'A resident entered the next phase of their program.',
  { episode_id: uuid, phase_id: uuid, previous_phase_id: optional(uuid), advanced_at: timestamp },
  { aliases: ['phase_progressed', 'rh_phase_changed'] },
);

export const residentChargeCreated = event(
  'resident_charge_created',
  'A resident owes something besides rent. account_id is the revenue account, if one was chosen.',
  {
    resident_id: uuid,
    episode_id: uuid,
    charge_id: uuid,
    charge_date: date,
    category: oneOf(...chargeCategories),
    amount: money,
    account_id: optional(uuid),
  },
  { withheld: { description: 'text' } },
);
