import { eventsOf } from '../../define/event.ts';
import { date, int, uuid } from '../../define/fields.ts';

const event = eventsOf('ce', 'domain_events');

export const cePartnerContractExpiring = event(
  'ce_partner_contract_expiring',
  'The contract with a partner ends soon, and has not been renewed.',
  { partner_id: uuid, ends_on: date, days_left: int },
);
