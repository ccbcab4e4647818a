import {
  ById,
  Choice,
  Id,
  IsoDate,
  itLicenseComplianceAlert,
  itLicenseExpiring,
  Label,
  Line,
  NonNegativeAmount,
  Shape,
  toCents,
  Version,
} from '@hearth/contracts';
import { addDays, type Feature, notice, startOfDay, timeZoneOf, todayAt, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { badExpiry, reminderDays } from '../expiry.ts';
import { allShown, shown } from '../records.ts';
import { collection, command, stateView, timer } from '../toolkit.ts';
import { checkVendorActive } from '../vendors/vendor.ts';
import { complianceCheck } from './compliance.ts';
import {
  added,
  complianceStatuses,
  created,
  license,
  MAX_SEATS,
  NOTICE_DAYS,
  renew,
  review,
  revised,
} from './license.ts';
import { assignSeat, reassess, releaseSeat } from './seats.ts';

const { Optional } = Type;

const Seats = Type.Integer({ minimum: 1, maximum: MAX_SEATS });
const Details = Shape({ software_name: Line(200), vendor_id: Optional(Id), license_count: Seats });
const term = { cost: NonNegativeAmount, expiration_date: Optional(IsoDate) };

const licenseEntity = collection(
  Shape({
    license_id: Id,
    organization_id: Id,
    ...Details.properties,
    ...term,
    is_expired: Type.Boolean(),
    usage_count: Type.Integer(),
    employee_ids: Type.Array(Id),
    compliance_status: Label(complianceStatuses),
    version: Version,
  }),
  {
    type: 'it_license',
    label: 'Software license',
    path: '/licenses',
    idField: 'license_id',
    notFound: 'SOFTWARE_LICENSE_NOT_FOUND',
    permissions: { view: 'it.licenses.view', update: 'it.licenses.update' },
    table: (db) => db.licenses,
    present: allShown,
    list: {
      summary: 'List software licenses',
      filters: { compliance_status: Choice(complianceStatuses), vendor_id: Id },
      search: ['software_name'],
      orderBy: [{ software_name: 'asc' }],
    },
  },
);

async function reviewNow(work: Work, id: string) {
  await work.execute(license, id, review, await todayAt(work, undefined));
  return reassess(work, id);
}

const reviewLicense = timer<{ id: string }>('review_license', ({ id }, work) => reviewNow(work, id));

/** Reviews it now, and on each later day that matters. */
async function watch(work: Work, id: string, endsOn: string | undefined) {
  const [timeZone, today] = [await timeZoneOf(work, undefined), await todayAt(work, undefined)];
  const days = endsOn ? [...reminderDays(endsOn, NOTICE_DAYS), addDays(endsOn, 1)] : [];
  for (const day of days) if (day > today) work.schedule(reviewLicense, { id }, startOfDay(timeZone, day));
  return shown(work, await reviewNow(work, id));
}

const onLicense = {
  method: 'POST',
  permission: 'it.licenses.update',
  params: ById,
  target: license,
  response: licenseEntity.Record,
} as const;

const routes = [
  licenseEntity.list,
  complianceCheck,

  command({
    method: 'POST',
    path: '/licenses',
    summary: 'Record a license and the cost of its term. With no end, it is perpetual',
    permission: 'it.licenses.create',
    body: Shape({ ...Details.properties, ...term }),
    status: 201,
    writes: licenseEntity,
    response: licenseEntity.Record,
    async handle({ body: { cost, expiration_date, ...details } }, work) {
      await checkVendorActive(work, details.vendor_id);
      const refusal = expiration_date && badExpiry(expiration_date, await todayAt(work, undefined));
      if (refusal) throw refusal;
      const license_id = work.newId();
      const bought = { license_id, total_seats: details.license_count, cost: toCents(cost), expiration_date };
      await work.append(license, license_id, added(details), created(bought));
      return watch(work, license_id, expiration_date);
    },
  }),

  command({
    ...onLicense,
    method: 'PATCH',
    path: '/licenses/:id',
    summary: "Change a license's name, vendor or number of seats",
    body: Shape(Type.Partial(Details).properties),
    writes: licenseEntity,
    async handle({ params: { id }, body }, work) {
      await checkVendorActive(work, body.vendor_id);
      await work.execute(license, id, () => [revised(body)], undefined);
      return shown(work, await reassess(work, id));
    },
  }),

  command({
    ...onLicense,
    path: '/licenses/:id/renew',
    summary: 'Extend a license for another term',
    body: Shape({ ...term, expiration_date: IsoDate, license_count: Optional(Seats) }),
    async handle({ params: { id }, body }, work) {
      const today = await todayAt(work, undefined);
      await work.execute(license, id, renew, { ...body, cost: toCents(body.cost), today });
      return watch(work, id, body.expiration_date);
    },
  }),

  command({
    ...onLicense,
    path: '/licenses/:id/assign',
    summary: 'Give an employee a seat. One too many raises an alert',
    body: Shape({ employee_id: Id }),
    handle: async ({ params, body }, work) => shown(work, await assignSeat(work, params.id, body.employee_id)),
  }),

  command({
    ...onLicense,
    path: '/licenses/:id/release',
    summary: "Free an employee's seat",
    body: Shape({ employee_id: Id }),
    handle: async ({ params, body }, work) => shown(work, await releaseSeat(work, params.id, body.employee_id)),
  }),
];

const toKeepers = { link: '/it/licenses/{license_id}', to: { permission: 'it.licenses.update' } } as const;

export const licenses: Feature = {
  aggregates: [license],
  views: [stateView('licenses', license, (state) => [state])],
  entities: [licenseEntity],
  routes,
  jobs: [reviewLicense],
  notices: [
    notice(itLicenseExpiring, { title: 'A software license ends on {expiration_date}', ...toKeepers }),
    notice(itLicenseComplianceAlert, {
      title: 'Software has {assigned_seats} users and a license for {total_seats}',
      priority: 'high',
      ...toKeepers,
    }),
  ],
};
