import {
  Amount,
  Choice,
  chargeCategories,
  Id,
  IsoDate,
  Label,
  Line,
  PositiveAmount,
  Shape,
  toAmount,
  toCents,
} from '@hearth/contracts';
import { bySite, type Feature, plain, recordOf } from '@hearth/platform';
import { Type } from 'typebox';
import { ofResident, stayFields, stayFilters, stayOf } from '../episodes/stay-record.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { charge, raise } from './charge.ts';

const chargeEntity = collection(
  Shape({
    charge_id: Id,
    ...stayFields,
    category: Label(chargeCategories),
    amount: Amount,
    charge_date: IsoDate,
    description: Type.Optional(Line(200)),
  }),
  {
    type: 'rh_charge',
    label: 'Charge',
    path: '/charges',
    idField: 'charge_id',
    notFound: 'CHARGE_NOT_FOUND',
    permissions: { view: 'rh.charges.view', update: 'rh.charges.update' },
    hideable: ['description'],
    ...ofResident,
    table: (db) => db.charges,
    present: (rows) => rows.map((row) => ({ ...plain(row), amount: toAmount(row.amount_cents) })),
    list: { summary: 'List one-off charges, latest first', filters: stayFilters, orderBy: [{ charge_date: 'desc' }] },
  },
);

export const charges: Feature = {
  aggregates: [charge],
  views: [stateView('charges', charge, (state) => [state])],
  entities: [chargeEntity],
  routes: bySite(
    chargeEntity.list,
    command({
      method: 'POST',
      path: '/charges',
      summary: 'Charge a stay for something besides rent',
      permission: 'rh.charges.create',
      body: Shape({
        episode_id: Id,
        category: Choice(chargeCategories),
        amount: PositiveAmount,
        charge_date: IsoDate,
        description: Line(200),
        account_id: Type.Optional(Id),
      }),
      status: 201,
      writes: chargeEntity,
      response: chargeEntity.Record,
      async handle({ body: { episode_id, amount, ...details } }, work) {
        const id = work.newId();
        const stay = await stayOf(work, episode_id);
        const outcome = await work.start(charge, id, raise, { id, stay, cents: toCents(amount), ...details });
        return { ...recordOf(work, outcome), amount };
      },
    }),
  ),
};
