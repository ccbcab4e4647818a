import { IsoDate, Shape } from '@hearth/contracts';
import { aggregate, derivedId, internal, type Row, type Work } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import type { feesModel } from '../../prisma/generated/models.ts';

export const feeBases = ['visit', '15_minutes', 'day'] as const;

/** Latest first. */
export const Rates = Type.Array(Shape({ effective_date: IsoDate, amount_cents: Type.Integer() }));
type Rates = Static<typeof Rates>;

export interface Fee extends Row<feesModel> {
  readonly rates: Rates;
}

export const set = internal('pm_fee_set').of<Omit<Fee, 'fee_id' | 'rates'> & { rate: Rates[number] }>();

export const fee = aggregate<Fee>('fee', { notFound: 'FEE_NOT_FOUND' }).startsWith(
  set,
  ({ streamId, data: { rate, ...terms } }, state) => ({
    fee_id: streamId,
    ...terms,
    rates: [rate, ...(state?.rates ?? []).filter((each) => each.effective_date !== rate.effective_date)].sort(
      (one, other) => other.effective_date.localeCompare(one.effective_date),
    ),
  }),
);

export const feeIdOf = ({ organizationId }: Work, code: string, payerId = organizationId) =>
  derivedId(payerId, 'fee', code);

export type Rate = Pick<Fee, 'billed_per' | 'service_type' | 'revenue_code'> & { readonly amount_cents: number };

/** The payer's own fee on that day, or else the standard one. */
export async function rateFor(work: Work, code: string, day: string, payerId?: string): Promise<Rate | undefined> {
  for (const found of await Promise.all([payerId, undefined].map((id) => work.find(fee, feeIdOf(work, code, id))))) {
    const rate = found?.rates.find(({ effective_date }) => effective_date <= day);
    if (found && rate) return { ...found, amount_cents: rate.amount_cents };
  }
  return undefined;
}
