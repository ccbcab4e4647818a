import {
  Amount,
  Choice,
  dischargeTypes,
  facilityTypes,
  Id,
  IsoDate,
  Label,
  Line,
  NonNegativeAmount,
  paymentFrequencies,
  paymentStatuses,
  rentPaymentMethods,
  Shape,
  toAmount,
  toCents,
  Version,
} from '@hearth/contracts';
import type { Row } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import type { episodesModel, payment_statusesModel } from '../../prisma/generated/models.ts';
import type { Agreement } from './episode.ts';

export const episodeStatuses = ['admitted', 'discharged'] as const;

export const PaymentTerms = Shape({
  amount: NonNegativeAmount,
  frequency: Choice(paymentFrequencies),
  start_date: IsoDate,
  due_day_of_month: Type.Optional(
    Type.Integer({ minimum: 1, maximum: 31, description: 'Has no effect on weekly and bi-weekly rent' }),
  ),
  payment_methods: Type.Optional(
    Type.Array(Choice(rentPaymentMethods), { maxItems: rentPaymentMethods.length, uniqueItems: true }),
  ),
  late_fee_amount: Type.Optional(NonNegativeAmount),
  grace_period_days: Type.Optional(Type.Integer({ minimum: 0, maximum: 365 })),
});

export function toTerms({
  amount,
  late_fee_amount,
  payment_methods,
  ...rest
}: Static<typeof PaymentTerms>): Agreement['payment_terms'] {
  return {
    ...rest,
    amount: toCents(amount),
    late_fee_amount: late_fee_amount && toCents(late_fee_amount),
    payment_methods: payment_methods ?? rentPaymentMethods,
  };
}

export const EpisodeResponse = Shape({
  episode_id: Id,
  organization_id: Id,
  site_id: Type.Optional(Id),
  resident_profile_id: Id,
  residence_id: Id,
  bed_id: Id,
  facility_type: Label(facilityTypes),
  status: Label(episodeStatuses),
  admission_date: IsoDate,
  discharge_date: Type.Optional(IsoDate),
  discharge_type: Type.Optional(Label(dischargeTypes)),
  exit_destination: Type.Optional(Line(200)),
  previous_episode_id: Type.Optional(Id),
  transfer_reason: Type.Optional(Line(500)),
  correction_reason: Type.Optional(Line(500)),
  // The latest agreement and its rent, even if it takes effect later.
  agreement_id: Id,
  payment_terms: Shape({
    ...PaymentTerms.properties,
    frequency: Label(paymentFrequencies),
    payment_methods: Type.Array(Label(rentPaymentMethods)),
  }),
  // As finance reported them with the last payment. Its episode-balance route has today's.
  payment_status: Type.Optional(Label(paymentStatuses)),
  balance_after_last_payment: Type.Optional(Amount),
  last_payment_date: Type.Optional(IsoDate),
  last_payment_amount: Type.Optional(Amount),
  version: Version,
});

export function toResponse(
  row: Row<episodesModel> & { organization_id: string; version: number },
  payment?: Row<payment_statusesModel>,
): Static<typeof EpisodeResponse> {
  return {
    ...row,
    payment_terms: {
      amount: toAmount(row.rent_cents),
      frequency: row.rent_frequency,
      start_date: row.rent_start_date,
      due_day_of_month: row.due_day_of_month,
      payment_methods: [...row.payment_methods],
      late_fee_amount: row.late_fee_cents && toAmount(row.late_fee_cents),
      grace_period_days: row.grace_period_days,
    },
    payment_status: payment?.payment_status,
    balance_after_last_payment: payment && toAmount(payment.balance_cents),
    last_payment_date: payment?.last_payment_date,
    last_payment_amount: payment && toAmount(payment.last_payment_cents),
  };
}
