import {
  ById,
  Choice,
  Email,
  faVendorActivated,
  Id,
  IsoDate,
  itContractExpiring,
  Label,
  Line,
  Shape,
  Version,
} from '@hearth/contracts';
import { about, consumer, type Feature, notice, plain, plainRows, recordOf } from '@hearth/platform';
import { Type } from 'typebox';
import { collection, command, type Db, react, stateView } from '../toolkit.ts';
import { contract, contractTypes } from './contract.ts';
import { contractEntity, contractRoutes, reviewContract } from './contract-routes.ts';
import { added, payee, payeeLearned, revised, vendor, vendorStatuses, vendorTypes } from './vendor.ts';

const { Optional } = Type;

const details = {
  contact_name: Optional(Line(200)),
  contact_email: Optional(Email),
  finance_vendor_id: Optional(Type.String({ ...Id, description: 'Whom finance orders from and pays' })),
};

/** Resolves to a function that gives each of these vendors' contracts. */
async function contractsOf(db: Db, ids: string[]) {
  const all = plainRows(
    await db.contracts.findMany({ where: { vendor_id: { in: ids } }, orderBy: { expiration_date: 'asc' } }),
  );
  return (id: string) => {
    const own = all.filter(({ vendor_id }) => vendor_id === id);
    return { contract_count: own.length, active_contracts: own.filter(({ status }) => status === 'active') };
  };
}

const vendorEntity = collection(
  Shape({
    vendor_id: Id,
    organization_id: Id,
    vendor_name: Optional(Line(200)),
    vendor_type: Label(vendorTypes),
    ...details,
    status: Label(vendorStatuses),
    contract_count: Type.Integer(),
    active_contracts: Type.Array(
      Shape({ contract_id: Id, contract_type: Label(contractTypes), expiration_date: IsoDate }),
    ),
    version: Version,
  }),
  {
    type: 'it_vendor',
    label: 'IT vendor',
    path: '/vendors',
    idField: 'vendor_id',
    notFound: 'VENDOR_NOT_FOUND',
    permissions: { view: 'it.vendors.view', update: 'it.vendors.update' },
    hideable: ['contact_name', 'contact_email'],
    table: (db) => db.vendors,
    async present(rows, db) {
      const contracts = await contractsOf(
        db,
        rows.map(({ vendor_id }) => vendor_id),
      );
      return rows.map((row) => ({ ...plain(row), ...contracts(row.vendor_id) }));
    },
    list: {
      summary: "List IT's vendors",
      filters: { vendor_type: Choice(vendorTypes), status: Choice(vendorStatuses) },
      search: ['vendor_name'],
      orderBy: [{ vendor_name: 'asc' }],
    },
  },
);

const Described = Shape({ vendor_name: Line(200), vendor_type: Choice(vendorTypes), ...details });

const vendorRoutes = [
  vendorEntity.list,

  command({
    method: 'POST',
    path: '/vendors',
    summary: 'Add a vendor',
    permission: 'it.vendors.create',
    body: Described,
    status: 201,
    writes: vendorEntity,
    response: vendorEntity.Record,
    async handle({ body: { vendor_type, finance_vendor_id, ...people } }, work) {
      if (finance_vendor_id) await work.load(payee, finance_vendor_id);
      const id = work.newId();
      const event = added({ vendor_type, finance_vendor_id, status: 'active' }, about(id, people));
      return { ...recordOf(work, await work.append(vendor, id, event)), contract_count: 0, active_contracts: [] };
    },
  }),

  command({
    method: 'PATCH',
    path: '/vendors/:id',
    summary: 'Change a vendor, or stop new contracts and purchases with them',
    permission: 'it.vendors.update',
    params: ById,
    target: vendor,
    body: Shape({ ...Type.Partial(Described).properties, status: Optional(Choice(vendorStatuses)) }),
    writes: vendorEntity,
    response: vendorEntity.Record,
    async handle({ params: { id }, body: { vendor_name, contact_name, contact_email, ...terms } }, work) {
      if (terms.finance_vendor_id) await work.load(payee, terms.finance_vendor_id);
      const event = revised(terms, about(id, { vendor_name, contact_name, contact_email }));
      const outcome = await work.execute(vendor, id, () => [event], undefined);
      const contracts = await work.query(`contracts of ${id}`, (db) => contractsOf(db, [id]));
      return { ...recordOf(work, outcome), ...contracts(id) };
    },
  }),
];

const learnPayee = react(faVendorActivated, ({ payload }, { start }) =>
  start(payee, payload.vendor_id, (isKnown) => (isKnown ? [] : [payeeLearned({})]), undefined),
);

export const vendors: Feature = {
  aggregates: [vendor, payee, contract],
  views: [stateView('vendors', vendor, (state) => [state]), stateView('contracts', contract, (state) => [state])],
  entities: [vendorEntity, contractEntity],
  routes: [...vendorRoutes, ...contractRoutes],
  consumers: [consumer('vendors', [learnPayee])],
  jobs: [reviewContract],
  notices: [
    notice(itContractExpiring, {
      title: 'An IT contract ends on {expiration_date}',
      link: '/it/contracts/{contract_id}',
      to: { permission: 'it.vendors.update' },
    }),
  ],
};
