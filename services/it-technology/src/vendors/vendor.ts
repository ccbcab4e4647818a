import { aggregate, internal, type Row, refuse, type Work } from '@hearth/platform';
import type { vendorsModel } from '../../prisma/generated/models.ts';

export const vendorTypes = ['hardware', 'software', 'service', 'consulting', 'reseller'] as const;
export const vendorStatuses = ['active', 'inactive', 'suspended'] as const;

export type Vendor = Row<vendorsModel>;
type Terms = Pick<Vendor, 'vendor_type' | 'finance_vendor_id' | 'status'>;

// A vendor is often one person, so the name can be erased.
type People = Pick<Vendor, 'vendor_name' | 'contact_name' | 'contact_email'>;

export const added = internal('it_vendor_added').of<Terms>().withPersonal<People>();
export const revised = internal('it_vendor_revised').of<Partial<Terms>>().withPersonal<People>();

export const vendor = aggregate<Vendor>('vendor', { notFound: 'VENDOR_NOT_FOUND' })
  .startsWith(added, ({ streamId, data, personal }) => ({ vendor_id: streamId, ...data, ...personal }))
  .on(revised, (state, { data, personal }) => ({ ...state, ...data, ...personal }));

export async function checkVendorActive({ load }: Work, id: string | undefined): Promise<void> {
  if (id && (await load(vendor, id)).status !== 'active') throw refuse('RECORD_INACTIVE', { field: 'vendor_id' });
}

export const payeeLearned = internal('it_finance_vendor_learned').of<object>();

/** One of finance's vendors, to which one of IT's may be linked. */
export const payee = aggregate<true>('finance_vendor', {
  notFound: 'VENDOR_NOT_FOUND',
  isOpenedByEvent: true,
}).startsWith(payeeLearned, () => true);
