import {
  ById,
  Choice,
  disposalMethods,
  Id,
  IsoDate,
  Line,
  NonNegativeAmount,
  PositiveAmount,
  Shape,
  Text,
  toCents,
} from '@hearth/contracts';
import { addMonths, type Outcome, outOfRange, todayAt, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { openIncident } from '../incidents/incident.ts';
import { forgetAsset } from '../patching/patching.ts';
import { holder, take } from '../provisioning/holder.ts';
import { shown } from '../records.ts';
import { command } from '../toolkit.ts';
import { vendor } from '../vendors/vendor.ts';
import {
  type Asset,
  asset,
  assetTypes,
  assign,
  dispose,
  restore,
  retire,
  revise,
  sendForRepair,
  storesData,
} from './asset.ts';
import { assetEntity, Location, located, particulars } from './entity.ts';
import { checkDescription, register, takeBack } from './inventory.ts';

const { Optional } = Type;

const Described = Shape({
  asset_name: Line(200),
  asset_type: Choice(assetTypes),
  ...particulars,
  location: Optional(Location),
});

const Purchase = Type.Object(
  { cost: PositiveAmount, date: IsoDate, vendor_id: Optional(Id) },
  { additionalProperties: false, description: 'For finance to capitalize. Leave it out for what is on the books.' },
);

const answer = (work: Work, outcome: Outcome<Asset>) => located(shown(work, outcome));

const onAsset = {
  method: 'POST',
  permission: 'it.assets.update',
  params: ById,
  target: asset,
  response: assetEntity.Record,
} as const;

export const assetRoutes = [
  assetEntity.list,

  command({
    method: 'POST',
    path: '/assets',
    summary: 'Add equipment that did not come on a purchase request',
    permission: 'it.assets.create',
    body: Shape({ ...Described.properties, purchase: Optional(Purchase) }),
    status: 201,
    writes: assetEntity,
    response: assetEntity.Record,
    async handle({ body: { location, purchase, ...details } }, work) {
      if (purchase?.vendor_id) await work.load(vendor, purchase.vendor_id);
      const today = await todayAt(work, undefined);
      const refusal = purchase && outOfRange('purchase.date', purchase.date, addMonths(today, -12), today);
      if (refusal) throw refusal;
      const bought = purchase && {
        purchase_cost: toCents(purchase.cost),
        purchase_date: purchase.date,
        vendor_id: purchase.vendor_id,
      };
      return answer(work, await register(work, { ...details, ...location }, bought));
    },
  }),

  command({
    ...onAsset,
    method: 'PATCH',
    path: '/assets/:id',
    summary: 'Change the description of equipment, or move it',
    body: Shape(Type.Partial(Described).properties),
    writes: assetEntity,
    async handle({ params: { id }, body: { location, ...details } }, work) {
      const place = location && { site_id: location.site_id, building: location.building, room: location.room };
      const outcome = await work.execute(asset, id, revise, { ...details, ...place });
      await checkDescription(work, id, { ...details, ...place });
      return answer(work, outcome);
    },
  }),

  command({
    ...onAsset,
    path: '/assets/:id/assign',
    summary: 'Hand equipment to an employee',
    body: Shape({ employee_id: Id }),
    async handle({ params: { id }, body: { employee_id } }, work) {
      const outcome = await work.execute(asset, id, assign, employee_id);
      await work.execute(holder, employee_id, take, { asset_id: id });
      return answer(work, outcome);
    },
  }),

  command({
    ...onAsset,
    path: '/assets/:id/return',
    summary: 'Take equipment back from whoever has it',
    handle: async ({ params }, work) => answer(work, await takeBack(work, params.id)),
  }),

  command({
    ...onAsset,
    path: '/assets/:id/send-for-repair',
    summary: 'Take equipment out of service, and ask facilities to mend it',
    body: Shape({ problem: Text(2000) }),
    handle: async ({ params, body }, work) =>
      answer(work, await work.execute(asset, params.id, sendForRepair, { ...body, repair_id: work.newId() })),
  }),

  command({
    ...onAsset,
    path: '/assets/:id/restore',
    summary: 'Put equipment that is in repair or retired back in service',
    handle: async ({ params }, work) => answer(work, await work.execute(asset, params.id, restore, undefined)),
  }),

  command({
    ...onAsset,
    path: '/assets/:id/retire',
    summary: 'Set equipment aside until it is disposed of',
    handle: async ({ params }, work) => answer(work, await work.execute(asset, params.id, retire, undefined)),
  }),

  command({
    ...onAsset,
    path: '/assets/:id/dispose',
    summary: 'Part with equipment for good. Losing one that may hold data opens a security incident',
    permission: 'it.assets.dispose',
    body: Shape({
      disposal_method: Choice(disposalMethods),
      disposal_date: Optional(IsoDate),
      proceeds: Optional(NonNegativeAmount),
      is_data_wiped: Optional(Type.Boolean()),
    }),
    async handle({ params: { id }, body }, work) {
      const today = await todayAt(work, undefined);
      const { disposal_method, disposal_date = today, proceeds = 0, is_data_wiped = false } = body;
      if (disposal_method === 'loss' && (await work.load(asset, id)).assigned_to_employee_id) await takeBack(work, id);
      const disposal = { disposal_method, disposal_date, proceeds: toCents(proceeds), is_data_wiped, today };
      const outcome = await work.execute(asset, id, dispose, disposal);
      await forgetAsset(work, id);
      if (storesData(outcome.state) && !is_data_wiped)
        await openIncident(work, {
          incident_type: 'lost_device',
          severity: 'high',
          asset_ids: [id],
          description: `${outcome.state.asset_tag} was lost, and had not been wiped.`,
        });
      return answer(work, outcome);
    },
  }),
];
