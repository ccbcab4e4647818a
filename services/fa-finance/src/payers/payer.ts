import { aggregate, internal, refuse, type Work } from '@hearth/platform';

interface Terms {
  readonly payment_terms_days: number;
  readonly is_active: boolean;
}

/** Whoever is billed other than a resident: an agency, an insurer, a relative. */
export interface Payer extends Terms {
  readonly payer_id: string;
  readonly name?: string;
}

export const described = internal('fa_payer_described').of<Partial<Terms>>().withPersonal<{ name?: string }>();

export const payer = aggregate<Payer>('payer', { notFound: 'PAYER_NOT_FOUND' }).startsWith(
  described,
  ({ streamId, data, personal }, state) => ({
    payer_id: streamId,
    payment_terms_days: 30,
    is_active: true,
    ...state,
    ...data,
    ...personal,
  }),
);

export async function activePayer({ load }: Work, id: string): Promise<Payer> {
  const state = await load(payer, id);
  if (!state.is_active) throw refuse('RECORD_INACTIVE', { field: 'payer_id' });
  return state;
}
