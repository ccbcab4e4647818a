import {
  Amount,
  ById,
  Choice,
  Id,
  Label,
  PositiveAmount,
  Shape,
  tax1099Generated,
  taxYearClosed,
  toCents,
} from '@hearth/contracts';
import { actorOf, derivedId, type Feature, inAmounts, notice, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { Year } from '../ledger/shapes.ts';
import { todayOf } from '../records/guards.ts';
import { allShown, fromStream, recordOf } from '../records/reading.ts';
import { collection, command, type Db, stateView } from '../toolkit.ts';
import { type Form1099, forms1099, vendor } from '../vendors/vendor.ts';
import { changeThreshold, close, type Form, generate, open, taxYear } from './tax-year.ts';

const form = { vendor_id: Id, form_type: Label(forms1099), total_payments: Amount };

const yearEntity = collection(
  Shape({
    tax_year_id: Id,
    organization_id: Id,
    tax_year: Year,
    threshold: Amount,
    status: Label(['open', 'closed']),
    forms: Type.Optional(Type.Array(Shape(form))),
  }),
  {
    type: 'fa_tax_year',
    label: 'Tax year',
    path: '/tax/years',
    idField: 'tax_year_id',
    notFound: 'TAX_YEAR_NOT_FOUND',
    permissions: { view: 'fa.tax.view', update: 'fa.tax.update' },
    find: fromStream(taxYear),
    table: (db) => db.tax_years,
    present: allShown,
    list: { summary: 'List tax years, latest first', name: 'tax_years', orderBy: [{ tax_year: 'desc' }] },
  },
);

/** Card payments are left out: the card's processor reports them, on Form 1099-K. */
async function totalsOf(db: Db, year: number): Promise<Form[]> {
  const rows = await db.$queryRaw<{ vendor_id: string; form_type: Form1099; cents: bigint }[]>`
    select vendor_id, v.classification as form_type, sum(p.amount_cents)::bigint as cents
    from vendor_payments p join vendors v using (organization_id, vendor_id)
    where v.classification is not null and p.status = 'paid' and p.payment_method <> 'card'
      and p.payment_date between ${`${year}-01-01`}::date and ${`${year}-12-31`}::date
    group by 1, 2 order by 1`;
  return rows.map(({ cents, ...row }) => ({ ...row, total_payments_cents: Number(cents) }));
}

async function generateForms(work: Work<Db>, id: string, types: readonly Form1099[]) {
  const { tax_year } = await work.load(taxYear, id);
  const totals = await work.query(`1099 totals ${tax_year}`, (db) => totalsOf(db, tax_year));
  return (await work.execute(taxYear, id, generate, { totals, types })).state;
}

const routes = [
  yearEntity.list,

  command({
    method: 'POST',
    path: '/tax/years',
    summary: 'Open a tax year, with the total from which a vendor gets a Form 1099',
    permission: 'fa.tax.create',
    body: Shape({ tax_year: Year, threshold: PositiveAmount }),
    status: 201,
    writes: yearEntity,
    response: yearEntity.Record,
    async handle({ body: { tax_year, threshold } }, work) {
      const id = derivedId(work.organizationId, 'tax year', tax_year);
      return recordOf(
        work,
        (await work.start(taxYear, id, open, { tax_year, threshold_cents: toCents(threshold) })).state,
      );
    },
  }),

  command({
    method: 'PATCH',
    path: '/tax/years/:id',
    summary: "Correct an open tax year's threshold",
    permission: 'fa.tax.update',
    params: ById,
    body: Shape({ threshold: PositiveAmount }),
    writes: yearEntity,
    response: yearEntity.Record,
    handle: async ({ params, body }, work) =>
      recordOf(work, (await work.execute(taxYear, params.id, changeThreshold, toCents(body.threshold))).state),
  }),

  command({
    method: 'POST',
    path: '/tax/1099/generate',
    summary: 'Total what each 1099 vendor was paid in a tax year',
    permission: 'fa.tax.generate',
    body: Shape({ tax_year_id: Id, form_type: Type.Optional(Choice([...forms1099, 'both'])) }),
    response: Shape({
      generated_count: Type.Integer(),
      forms: Type.Array(Shape({ form_id: Id, vendor_name: Type.String(), ...form })),
    }),
    async handle({ body: { tax_year_id, form_type = 'both' } }, work) {
      const types = form_type === 'both' ? forms1099 : [form_type];
      const due = (await generateForms(work, tax_year_id, types)).forms.filter((each) =>
        types.includes(each.form_type),
      );
      const forms = await Promise.all(
        due.map(async (each) => ({
          ...inAmounts(each),
          form_id: derivedId(tax_year_id, each.vendor_id),
          vendor_name: (await work.load(vendor, each.vendor_id)).name ?? '',
        })),
      );
      return { generated_count: forms.length, forms: forms.sort((a, b) => a.vendor_name.localeCompare(b.vendor_name)) };
    },
  }),

  command({
    method: 'POST',
    path: '/tax/years/:id/close',
    summary: "Total a past year's forms once more, and make them final",
    permission: 'fa.tax.close',
    params: ById,
    response: yearEntity.Record,
    async handle({ params: { id } }, work) {
      await generateForms(work, id, forms1099);
      return recordOf(
        work,
        (await work.execute(taxYear, id, close, { by: actorOf(work), today: await todayOf(work) })).state,
      );
    },
  }),
];

const toFinance = { link: '/fa/tax-years/{tax_year_id}', to: { roles: ['finance'] } };

export const tax: Feature = {
  aggregates: [taxYear],
  views: [stateView('tax_years', taxYear, ({ forms: _forms, ...row }) => [row])],
  entities: [yearEntity],
  routes,
  notices: [
    notice(tax1099Generated, {
      title: 'Totals for Forms 1099 are ready',
      ...toFinance,
      once: { per: ['tax_year_id'], minutes: 60 },
    }),
    notice(taxYearClosed, { title: 'The tax year {tax_year} was closed', ...toFinance }),
  ],
};
