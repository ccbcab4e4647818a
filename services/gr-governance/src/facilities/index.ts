import {
  ById,
  Choice,
  grBhrfComplianceFindingRaised,
  Id,
  Instant,
  IsoDate,
  Label,
  Line,
  Shape,
  Text,
  Version,
} from '@hearth/contracts';
import {
  addDays,
  addMonths,
  asDate,
  dayIn,
  type Feature,
  invalid,
  notice,
  outOfRange,
  plainRows,
  readAsCaller,
  recordOf,
  startOfDay,
  timeZoneOf,
  todayAt,
} from '@hearth/platform';
import { Type } from 'typebox';
import { collection, command, route, stateView } from '../toolkit.ts';
import { assessmentOf, facility, finding, findingTypes, recorded, resolve, stay } from './facility.ts';
import { assessmentDays, review, reviewFacility, watchAssessment } from './watching.ts';

const { Optional } = Type;

const permissions = { view: 'gr.facilities.view', update: 'gr.facilities.update' } as const;
const statuses = ['open', 'resolved'] as const;
const license = {
  license_number: Line(100),
  license_expiration_date: IsoDate,
  record_retention_years: Type.Integer({ minimum: 1, maximum: 100 }),
};

const facilityEntity = collection(
  Shape({
    residence_id: Id,
    organization_id: Id,
    site_id: Optional(Id),
    ...Type.Partial(Shape(license)).properties,
    version: Version,
  }),
  {
    type: 'gr_facility',
    label: 'Licensed facility',
    path: '/facilities',
    idField: 'residence_id',
    notFound: 'LICENSED_FACILITY_NOT_FOUND',
    permissions,
    table: (db) => db.facilities,
    present: plainRows,
    list: {
      summary: 'List behavioural health residential facilities',
      filters: { site_id: Id },
      orderBy: [{ license_expiration_date: 'asc' }],
    },
  },
);

const findingEntity = collection(
  Shape({
    facility_finding_id: Id,
    organization_id: Id,
    residence_id: Id,
    finding_type: Label(findingTypes),
    due_at: Optional(Instant),
    status: Label(statuses),
    resolution: Optional(Text(2000)),
    raised_at: Instant,
    version: Version,
  }),
  {
    type: 'gr_facility_finding',
    label: 'Facility finding',
    path: '/facility-findings',
    idField: 'facility_finding_id',
    notFound: 'FINDING_NOT_FOUND',
    permissions,
    table: (db) => db.facility_findings,
    present: plainRows,
    list: {
      summary: 'List where licensed facilities fall short, latest first',
      filters: { residence_id: Id, status: Choice(statuses), finding_type: Choice(findingTypes) },
      orderBy: [{ raised_at: 'desc' }],
    },
  },
);

const Count = Type.Integer();

const routes = [
  facilityEntity.list,
  findingEntity.list,

  route({
    method: 'POST',
    path: '/facilities',
    summary: "Record or renew a psychiatric residence's licence, and for how long it keeps records",
    permission: permissions.update,
    body: Shape({ residence_id: Id, ...license }),
    response: facilityEntity.Record,
    async handle({ body }, context) {
      const id = body.residence_id;
      const { site_id, facility_type } = await readAsCaller<{ site_id?: string; facility_type: string }>(
        context,
        `/rh/residences/${id}`,
        'RESIDENCE_NOT_FOUND',
      );
      if (facility_type !== 'psychiatric_residential')
        throw invalid([{ field: 'residence_id', problem: 'is not a psychiatric residence' }]);
      return context.transact(async (work) => {
        const timeZone = await timeZoneOf(work, site_id);
        const today = dayIn(timeZone, work.now);
        const refusal = outOfRange(
          'license_expiration_date',
          body.license_expiration_date,
          addMonths(today, -120),
          addMonths(today, 120),
        );
        if (refusal) throw refusal;
        await work.append(facility, id, recorded({ ...body, site_id }));
        work.schedule(reviewFacility, { id }, startOfDay(timeZone, addDays(body.license_expiration_date, 1)));
        return recordOf(work, await review(work, id));
      });
    },
  }),

  route({
    method: 'GET',
    path: '/facilities/:id/timeliness',
    summary: "Count a facility's stays whose assessment fell due in the last year, or is still to",
    permission: permissions.view,
    params: ById,
    response: Shape({
      stays: Count,
      with_level_of_care: Count,
      assessed_on_time: Count,
      assessment_late: Count,
      assessment_awaited: Count,
    }),
    async handle({ params: { id } }, { inspect, read }) {
      const today = await inspect(async (work) => todayAt(work, (await work.load(facility, id)).site_id));
      const where = { residence_id: id, assessment_due_date: { gte: asDate(addMonths(today, -12)) } };
      const stays = plainRows(await read((db) => db.facility_stays.findMany({ where })));
      const count = (standing: string) => stays.filter((each) => assessmentOf(each, today) === standing).length;
      return {
        stays: stays.length,
        with_level_of_care: stays.filter((each) => each.has_level_of_care).length,
        assessed_on_time: count('on_time'),
        assessment_late: count('late'),
        assessment_awaited: count('awaited'),
      };
    },
  }),

  command({
    method: 'POST',
    path: '/facility-findings/:id/resolve',
    summary: 'Say what was done about a finding',
    permission: permissions.update,
    params: ById,
    target: finding,
    body: Shape({ resolution: Line(500) }),
    response: findingEntity.Record,
    handle: async ({ params, body }, work) =>
      recordOf(work, await work.execute(finding, params.id, resolve, body.resolution)),
  }),
];

export const facilities: Feature = {
  aggregates: [facility, finding, stay],
  views: [
    stateView('facilities', facility, (state) => [state]),
    stateView('facility_findings', finding, (state) => [state]),
    stateView('facility_stays', stay, (state) => [state]),
  ],
  entities: [facilityEntity, findingEntity],
  routes,
  jobs: [reviewFacility, watchAssessment],
  moduleSettings: [assessmentDays],
  notices: [
    notice(grBhrfComplianceFindingRaised, {
      title: 'A licensed facility has a finding: {finding_type}',
      link: '/gr/facilities/{residence_ref}',
      priority: 'high',
      to: { permission: permissions.update },
    }),
  ],
};
