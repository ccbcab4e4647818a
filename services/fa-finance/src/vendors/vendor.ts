import { faVendorActivated } from '@hearth/contracts';
import {
  about,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  published,
  refuse,
  type Work,
} from '@hearth/platform';

export const forms1099 = ['1099-MISC', '1099-NEC'] as const;
export type Form1099 = (typeof forms1099)[number];

interface Terms {
  readonly classification?: Form1099;
  readonly payment_terms_days: number;
  readonly is_active: boolean;
}

export interface Vendor extends Terms {
  readonly vendor_id: string;
  readonly name?: string;
}

// A vendor is often one person, so the name can be erased.
const described = internal('fa_vendor_described').of<Terms>().withPersonal<{ name?: string }>();
const activated = published(faVendorActivated);

export const vendor = aggregate<Vendor>('vendor', { notFound: 'VENDOR_NOT_FOUND' })
  .startsWith(described, ({ streamId, data, personal }, state) => ({
    vendor_id: streamId,
    ...data,
    name: personal?.name ?? state?.name,
  }))
  .on(activated);

export interface Describe extends Partial<Omit<Terms, 'classification'>> {
  readonly id: string;
  readonly by: string;
  readonly name?: string;
  readonly classification?: Form1099 | null;
}

export function describe(state: Vendor | undefined, command: Describe): Decision<EventOf<typeof vendor>> {
  const {
    id,
    by,
    name,
    payment_terms_days = state?.payment_terms_days ?? 30,
    is_active = state?.is_active ?? true,
  } = command;
  const classification =
    command.classification === null ? undefined : (command.classification ?? state?.classification);
  const details = described({ classification, payment_terms_days, is_active }, about(id, { name }));
  if (!is_active || state?.is_active) return [details];
  return [
    details,
    activated({ vendor_id: id, created_by_user_id: by, classification, has_portal_invite: false, is_active }),
  ];
}

export async function activeVendor({ load }: Work, id: string): Promise<Vendor> {
  const state = await load(vendor, id);
  if (!state.is_active) throw refuse('RECORD_INACTIVE', { field: 'vendor_id' });
  return state;
}
