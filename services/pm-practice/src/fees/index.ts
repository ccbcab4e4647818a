import { Amount, Choice, Id, IsoDate, Label, Shape, toCents, Version } from '@hearth/contracts';
import { type Feature, fromJson, inAmounts, plain, recordOf, refuse } from '@hearth/platform';
import { Type } from 'typebox';
import { reviewCharges } from '../charges/review.ts';
import { payer } from '../payers/payer.ts';
import { ProcedureCode } from '../records/codes.ts';
import { serviceTypes } from '../records/levels.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { fee, feeBases, feeIdOf, Rates, set } from './fee.ts';

const { Optional } = Type;

const MAX_RATES = 100;

const revenue_code = Optional(
  Type.String({ pattern: '^\\d{4}$', description: 'Puts the service on an institutional claim', examples: ['1001'] }),
);

const feeEntity = collection(
  Shape({
    fee_id: Id,
    organization_id: Id,
    payer_id: Optional(Id),
    procedure_code: ProcedureCode,
    billed_per: Label(feeBases),
    service_type: Label(serviceTypes),
    revenue_code,
    rates: Type.Array(Shape({ effective_date: IsoDate, amount: Amount })),
    version: Version,
  }),
  {
    type: 'pm_fee',
    label: 'Fee',
    path: '/fees',
    idField: 'fee_id',
    notFound: 'FEE_NOT_FOUND',
    permissions: { view: 'pm.fees.read', update: 'pm.fees.update' },
    table: (db) => db.fees,
    present: (rows) => inAmounts(rows.map((row) => ({ ...plain(row), rates: fromJson(Rates, row.rates) }))),
    list: {
      summary: 'List the fee schedule. A fee without a payer is the standard one',
      filters: { payer_id: Id },
      search: ['procedure_code'],
      orderBy: [{ procedure_code: 'asc' }],
    },
  },
);

export const fees: Feature = {
  aggregates: [fee],
  views: [stateView('fees', fee, (state) => [state])],
  entities: [feeEntity],
  routes: [
    feeEntity.list,
    command({
      method: 'POST',
      path: '/fees',
      summary: 'Set what a procedure costs from a day on, for one payer or as the standard fee',
      permission: 'pm.fees.update',
      body: Shape({
        procedure_code: ProcedureCode,
        amount: Type.Number({ format: 'money', minimum: 0.01, maximum: 100_000 }),
        effective_date: IsoDate,
        payer_id: Optional(Id),
        billed_per: Optional(Choice(feeBases)),
        service_type: Optional(Choice(serviceTypes)),
        revenue_code,
      }),
      response: feeEntity.Record,
      async handle({ body: { amount, effective_date, ...terms } }, work) {
        if (terms.payer_id) await work.load(payer, terms.payer_id);
        const id = feeIdOf(work, terms.procedure_code, terms.payer_id);
        // What is left out stays as it was, or as the standard fee has it.
        const before = (await work.find(fee, id)) ?? (await work.find(fee, feeIdOf(work, terms.procedure_code)));
        const { billed_per = 'visit', service_type = 'outpatient', revenue_code } = before ?? {};
        const rate = { effective_date, amount_cents: toCents(amount) };
        const outcome = await work.append(fee, id, set({ billed_per, service_type, revenue_code, ...terms, rate }));
        if (outcome.state.rates.length > MAX_RATES) throw refuse('LIMIT_REACHED', { maximum: MAX_RATES });
        work.schedule(reviewCharges, {});
        return inAmounts(recordOf(work, outcome));
      },
    }),
  ],
};
