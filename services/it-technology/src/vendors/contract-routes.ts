import { ById, Choice, Id, IsoDate, Label, Line, NonNegativeAmount, Shape, toCents, Version } from '@hearth/contracts';
import { addDays, startOfDay, timeZoneOf, todayAt, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { reminderDays } from '../expiry.ts';
import { allShown, shown } from '../records.ts';
import { collection, command, timer } from '../toolkit.ts';
import { contract, contractStatuses, contractTypes, renew, review, sign, terminate } from './contract.ts';
import { checkVendorActive } from './vendor.ts';

const { Optional } = Type;

const NoticeDays = Type.Integer({ minimum: 7, maximum: 365, description: 'Before its end; 60 by default' });
const term = { expiration_date: IsoDate, annual_cost: Optional(NonNegativeAmount) };
const heading = { vendor_id: Id, title: Line(200), start_date: IsoDate };

export const contractEntity = collection(
  Shape({
    contract_id: Id,
    organization_id: Id,
    ...heading,
    contract_type: Label(contractTypes),
    ...term,
    notice_days: NoticeDays,
    status: Label(contractStatuses),
    version: Version,
  }),
  {
    type: 'it_contract',
    label: 'IT contract',
    path: '/contracts',
    idField: 'contract_id',
    notFound: 'VENDOR_CONTRACT_NOT_FOUND',
    permissions: { view: 'it.vendors.view', update: 'it.vendors.update' },
    table: (db) => db.contracts,
    present: allShown,
    list: {
      summary: 'List contracts by their end',
      filters: { vendor_id: Id, status: Choice(contractStatuses), contract_type: Choice(contractTypes) },
      orderBy: [{ expiration_date: 'asc' }],
    },
  },
);

export const reviewContract = timer<{ id: string }>('review_contract', async ({ id }, work) =>
  work.execute(contract, id, review, await todayAt(work, undefined)),
);

/** Reviews it now, and on each later day that matters. */
async function watch(work: Work, id: string, today: string) {
  const outcome = await work.execute(contract, id, review, today);
  const { expiration_date, notice_days } = outcome.state;
  const timeZone = await timeZoneOf(work, undefined);
  for (const day of [...reminderDays(expiration_date, notice_days), addDays(expiration_date, 1)])
    if (day > today) work.schedule(reviewContract, { id }, startOfDay(timeZone, day));
  return shown(work, outcome);
}

const onContract = {
  method: 'POST',
  permission: 'it.vendors.update',
  params: ById,
  target: contract,
  response: contractEntity.Record,
} as const;

export const contractRoutes = [
  contractEntity.list,

  command({
    method: 'POST',
    path: '/contracts',
    summary: 'Record a contract with a vendor',
    permission: 'it.vendors.update',
    body: Shape({ ...heading, contract_type: Choice(contractTypes), ...term, notice_days: Optional(NoticeDays) }),
    status: 201,
    writes: contractEntity,
    response: contractEntity.Record,
    async handle({ body: { annual_cost, notice_days = 60, ...terms } }, work) {
      await checkVendorActive(work, terms.vendor_id);
      const [id, today] = [work.newId(), await todayAt(work, undefined)];
      const annual_cost_cents = annual_cost && toCents(annual_cost);
      await work.start(contract, id, sign, { ...terms, annual_cost_cents, notice_days, today });
      return watch(work, id, today);
    },
  }),

  command({
    ...onContract,
    path: '/contracts/:id/renew',
    summary: 'Extend a contract, and move its reminders',
    body: Shape(term),
    async handle({ params: { id }, body: { expiration_date, annual_cost } }, work) {
      const [today, annual_cost_cents] = [await todayAt(work, undefined), annual_cost && toCents(annual_cost)];
      await work.execute(contract, id, renew, { expiration_date, annual_cost_cents, today });
      return watch(work, id, today);
    },
  }),

  command({
    ...onContract,
    path: '/contracts/:id/terminate',
    summary: 'End a contract before its time',
    handle: async ({ params }, work) => shown(work, await work.execute(contract, params.id, terminate, undefined)),
  }),
];
