import { ById, Choice, Id, Label, Line, Shape, Version } from '@hearth/contracts';
import { actorOf, type Feature } from '@hearth/platform';
import { Type } from 'typebox';
import { Days } from '../ledger/shapes.ts';
import { allShown, versioned } from '../records/reading.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { describe, type Form1099, forms1099, vendor } from './vendor.ts';

const { Optional } = Type;

const vendorEntity = collection(
  Shape({
    vendor_id: Id,
    organization_id: Id,
    name: Optional(Line(200)),
    classification: Optional(Label(forms1099)),
    payment_terms_days: Days,
    is_active: Type.Boolean(),
    version: Version,
  }),
  {
    type: 'fa_vendor',
    label: 'Vendor',
    path: '/vendors',
    idField: 'vendor_id',
    notFound: 'VENDOR_NOT_FOUND',
    permissions: { view: 'fa.vendors.view', update: 'fa.vendors.update' },
    table: (db) => db.vendors,
    present: allShown,
    list: { summary: 'List vendors', filters: { is_active: Type.Boolean() }, orderBy: [{ name: 'asc' }] },
  },
);

const routes = [
  vendorEntity.list,

  command({
    method: 'POST',
    path: '/vendors',
    summary: 'Add a vendor',
    permission: 'fa.vendors.create',
    body: Shape({ name: Line(200), classification: Optional(Choice(forms1099)), payment_terms_days: Optional(Days) }),
    status: 201,
    writes: vendorEntity,
    response: vendorEntity.Record,
    async handle({ body }, work) {
      const id = work.newId();
      return versioned(work, await work.start(vendor, id, describe, { ...body, id, by: actorOf(work) }));
    },
  }),

  command({
    method: 'PATCH',
    path: '/vendors/:id',
    summary: 'Change a vendor, or stop orders, bills and payments for them',
    permission: 'fa.vendors.update',
    params: ById,
    target: vendor,
    body: Shape({
      name: Optional(Line(200)),
      classification: Optional(Type.Unsafe<Form1099 | null>({ type: ['string', 'null'], enum: [...forms1099, null] })),
      payment_terms_days: Optional(Days),
      is_active: Optional(Type.Boolean()),
    }),
    writes: vendorEntity,
    response: vendorEntity.Record,
    handle: async ({ params: { id }, body }, work) =>
      versioned(work, await work.execute(vendor, id, describe, { ...body, id, by: actorOf(work) })),
  }),
];

export const vendors: Feature = {
  aggregates: [vendor],
  views: [stateView('vendors', vendor, (state) => [state])],
  entities: [vendorEntity],
  routes,
};
