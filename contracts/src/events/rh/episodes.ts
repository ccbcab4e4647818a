import { eventsOf } from '../../define/event.ts';
import { date, int, list, money, oneOf, optional, record, timestamp, uuid } from '../../define/fields.ts';
import { dischargeTypes, facilityTypes, paymentFrequencies, rentPaymentMethods } from '../../vocabulary/housing.ts';

const event = eventsOf('rh', 'rh_events');

const facility_type = oneOf(...facilityTypes);
const frequency = oneOf(...paymentFrequencies);
const payment_methods = list(oneOf(...rentPaymentMethods));

export const rhResidentAdmitted = event(
  'rh_resident_admitted',
  'A resident began a stay in a bed.',
  {
    episode_id: uuid,
    resident_profile_id: uuid,
    residence_id: uuid,
    bed_id: uuid,
    admission_date: date,
    facility_type,
    urgency: optional(oneOf('urgent', 'routine')),
    agreement_id: optional(uuid),
    resident_agreement: optional(
      record({
        agreement_id: uuid,
        payment_terms: record({
          amount: money,
          frequency,
          start_date: date,
          due_day_of_month: optional(int),
          payment_methods,
          late_fee_amount: optional(money),
          grace_period_days: optional(int),
        }),
      }),
    ),
  },
  { aliases: ['resident_admitted', 'rh_psychiatric_residential_admission'] },
);

export const rhInvoiceCreationRequested = event(
  'rh_invoice_creation_requested',
  'A stay has agreed payment terms, and finance should bill by them.',
  {
    episode_id: uuid,
    resident_profile_id: uuid,
    residence_id: uuid,
    agreement_id: uuid,
    payment_amount: money,
    payment_frequency: frequency,
    payment_start_date: date,
    due_day_of_month: optional(int),
    payment_methods,
    late_fee_amount: money,
    grace_period_days: int,
    admission_date: date,
    facility_type,
  },
  { aliases: ['invoice_creation_requested'] },
);

export const rhResidentDischarged = event(
  'rh_resident_discharged',
  'A stay ended. The discharge date is the first day that is not charged.',
  {
    episode_id: uuid,
    resident_profile_id: uuid,
    residence_id: uuid,
    discharge_date: date,
    discharge_type: oneOf(...dischargeTypes),
    facility_type,
    actual_length_of_stay_days: int,
    final_balance: optional(
      record({ outstanding_balance: money, last_payment_date: optional(date), last_payment_amount: optional(money) }),
    ),
  },
  { aliases: ['resident_discharged'], withheld: { exit_destination: 'text' } },
);

export const rhBedAssigned = event(
  'rh_bed_assigned',
  'A bed was given to a stay.',
  {
    episode_id: uuid,
    bed_id: uuid,
    residence_id: uuid,
    facility_type,
    assigned_at: timestamp,
    occupied_from: optional(date),
  },
  { version: 2, aliases: ['bed_assigned'], withheld: { unit_label: 'text' } },
);

export const rhBedReleased = event(
  'rh_bed_released',
  'A stay gave up its bed, which is free from the discharge date on.',
  { episode_id: uuid, bed_id: uuid, residence_id: uuid, facility_type, released_at: timestamp, available_from: date },
  { aliases: ['bed_released'] },
);
