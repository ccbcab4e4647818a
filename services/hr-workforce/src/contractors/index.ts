import {
  ById,
  Choice,
  Email,
  hrContractorContractRenewalDue,
  hrContractorCreated,
  hrContractorCredentialExpiring,
  Id,
  IsoDate,
  Label,
  Line,
  PositiveAmount,
  Shape,
  toCents,
  Version,
} from '@hearth/contracts';
import {
  about,
  addDays,
  type Feature,
  fromJson,
  inAmounts,
  notice,
  type Outcome,
  plain,
  readAsCaller,
  recordOf,
  todayAt,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { daysToWatch } from '../credentials/expiry.ts';
import { credentialType } from '../credentials/types.ts';
import { checkNear, checkOrder, onDays } from '../dates.ts';
import { collection, command, route, stateView, timer } from '../toolkit.ts';
import {
  addContract,
  addLicence,
  type Contractor,
  classifications,
  contractor,
  corrected,
  engaged,
  remind,
} from './contractor.ts';

const { Optional } = Type;

const watchDates = timer<{ id: string }>('watch_contractor', async ({ id }, work) =>
  work.execute(contractor, id, remind, await todayAt(work, undefined)),
);

const answer = (work: Work, outcome: Outcome<Contractor>) => inAmounts(recordOf(work, outcome));

async function watched(work: Work, id: string, days: readonly string[]) {
  await onDays(work, watchDates, { id }, days);
  return answer(work, await work.execute(contractor, id, remind, await todayAt(work, undefined)));
}

const NoticeDays = Type.Integer({ minimum: 1, maximum: 365 });
const terms = {
  start_date: IsoDate,
  end_date: IsoDate,
  hourly_rate: Type.Number({ ...PositiveAmount, maximum: 10_000 }),
};
const licence = { credential_type_id: Id, expiration_date: IsoDate };
const Contracts = Type.Array(Shape({ contract_id: Id, ...terms, renewal_notice_days: NoticeDays }));
const Licences = Type.Array(Shape({ credential_id: Id, ...licence }));
const details = { name: Optional(Line(200)), email: Optional(Email) };

const contractorEntity = collection(
  Shape({
    contractor_id: Id,
    organization_id: Id,
    ...details,
    classification: Label(classifications),
    agency_id: Optional(Id),
    contracts: Contracts,
    credentials: Licences,
    version: Version,
  }),
  {
    type: 'hr_contractor',
    label: 'Contractor',
    path: '/contractors',
    idField: 'contractor_id',
    notFound: 'CONTRACTOR_NOT_FOUND',
    permissions: { view: 'hr.contractors.read', update: 'hr.contractors.update' },
    table: (db) => db.contractors,
    present: (rows) =>
      rows.map((row) => ({
        ...plain(row),
        contracts: fromJson(Contracts, inAmounts(row.contracts)),
        credentials: fromJson(Licences, row.credentials),
      })),
    list: {
      summary: 'List contractors',
      filters: { classification: Choice(classifications) },
      orderBy: [{ name: 'asc' }],
    },
  },
);

const acting = {
  method: 'POST',
  permission: 'hr.contractors.update',
  params: ById,
  target: contractor,
  response: contractorEntity.Record,
} as const;

const routes = [
  contractorEntity.list,

  route({
    method: 'POST',
    path: '/contractors',
    summary: "Engage a contractor. An agency is one of finance's vendors",
    permission: 'hr.contractors.create',
    body: Shape({ ...details, name: Line(200), classification: Choice(classifications), agency_id: Optional(Id) }),
    status: 201,
    writes: contractorEntity,
    response: contractorEntity.Record,
    async handle({ body: { name, email, ...facts } }, context) {
      if (facts.agency_id) await readAsCaller(context, `/fa/vendors/${facts.agency_id}`, 'VENDOR_NOT_FOUND');
      return context.transact(async (work) => {
        const contractor_id = work.newId();
        return answer(
          work,
          await work.append(
            contractor,
            contractor_id,
            engaged({ contractor_id, ...facts }, about(contractor_id, { name, email })),
          ),
        );
      });
    },
  }),

  command({
    ...acting,
    method: 'PATCH',
    path: '/contractors/:id',
    summary: "Correct a contractor's name or address",
    body: Shape(details),
    writes: contractorEntity,
    handle: async ({ params: { id }, body }, work) =>
      answer(work, await work.execute(contractor, id, () => [corrected({}, about(id, body))], undefined)),
  }),

  command({
    ...acting,
    path: '/contractors/:id/contracts',
    summary: 'Add a contract. Its renewal is brought up 30 days before it ends, unless you say otherwise',
    body: Shape({ ...terms, renewal_notice_days: Optional(NoticeDays) }),
    async handle({ params: { id }, body: { hourly_rate, renewal_notice_days = 30, start_date, end_date } }, work) {
      await checkNear(work, 'start_date', start_date, 10, 2);
      checkOrder(start_date, 'end_date', end_date, 3660);
      await work.execute(contractor, id, addContract, {
        contract_id: work.newId(),
        start_date,
        end_date,
        hourly_rate_cents: toCents(hourly_rate),
        renewal_notice_days,
      });
      return watched(work, id, [addDays(end_date, -renewal_notice_days)]);
    },
  }),

  command({
    ...acting,
    path: '/contractors/:id/credentials',
    summary: "Record a contractor's credential, in place of any of the same kind",
    body: Shape(licence),
    async handle({ params: { id }, body }, work) {
      await work.load(credentialType, body.credential_type_id);
      await checkNear(work, 'expiration_date', body.expiration_date, 1, 10);
      await work.execute(contractor, id, addLicence, { credential_id: work.newId(), ...body });
      return watched(work, id, daysToWatch(body.expiration_date));
    },
  }),
];

const toHr = { link: '/hr/contractors/{contractor_id}', to: { permission: 'hr.contractors.update' } } as const;

export const contractors: Feature = {
  aggregates: [contractor],
  views: [stateView('contractors', contractor, (state) => [state])],
  entities: [contractorEntity],
  routes,
  jobs: [watchDates],
  notices: [
    notice(hrContractorCreated, { title: 'A contractor was engaged', ...toHr }),
    notice(hrContractorContractRenewalDue, { title: "A contractor's contract ends on {end_date}", ...toHr }),
    notice(hrContractorCredentialExpiring, {
      title: "A contractor's credential expires on {expiration_date}",
      ...toHr,
    }),
  ],
};
