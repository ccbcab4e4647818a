import {
  ById,
  Choice,
  facilityTypes,
  Id,
  Label,
  Line,
  Page,
  paging,
  Shape,
  TimeOfDay,
  Version,
} from '@hearth/contracts';
import { bySite, customFilter, type Feature, knownSite, pageOf, plain, plainIfAny } from '@hearth/platform';
import { Type } from 'typebox';
import { command, entity, query, stateView } from '../toolkit.ts';
import { opened, type Residence, residence, setCurfew } from './residence.ts';

const rowOf = ({ name, facilityType, siteId, bedLabels, curfew }: Residence, id: string) => ({
  residence_id: id,
  site_id: siteId,
  name,
  facility_type: facilityType,
  bed_count: bedLabels.length,
  curfew_starts: curfew?.starts,
  curfew_ends: curfew?.ends,
});

const curfewTimes = { curfew_starts: Type.Optional(TimeOfDay), curfew_ends: Type.Optional(TimeOfDay) };

const residenceEntity = entity(
  Shape({
    residence_id: Id,
    organization_id: Id,
    site_id: Type.Optional(Id),
    name: Line(200),
    facility_type: Label(facilityTypes),
    bed_count: Type.Integer(),
    ...curfewTimes,
    version: Version,
  }),
  {
    type: 'rh_residence',
    label: 'Residence',
    path: '/residences',
    idField: 'residence_id',
    notFound: 'RESIDENCE_NOT_FOUND',
    permissions: { view: 'rh.residences.view', update: 'rh.residences.update' },
    isSiteAware: true,
    find: (residence_id, { read }) =>
      read((db) => db.residences.findFirst({ where: { residence_id } })).then(plainIfAny),
  },
);

export const residences: Feature = {
  aggregates: [residence],
  views: [stateView('residences', residence, (state, id) => [rowOf(state, id)])],
  entities: [residenceEntity],
  routes: bySite(
    command({
      method: 'POST',
      path: '/residences',
      summary: 'Open a residence',
      permission: 'rh.residences.create',
      body: Shape({ name: Line(200), facility_type: Choice(facilityTypes), site_id: Type.Optional(Id) }),
      status: 201,
      writes: residenceEntity,
      response: residenceEntity.Record,
      async handle({ body }, { load, append, newId, organizationId }) {
        if (body.site_id) await load(knownSite, body.site_id);
        const id = newId();
        const { state, version } = await append(
          residence,
          id,
          opened({ name: body.name, facilityType: body.facility_type, siteId: body.site_id }),
        );
        return { ...rowOf(state, id), organization_id: organizationId, version };
      },
    }),

    command({
      method: 'PUT',
      path: '/residences/:id/curfew',
      summary: 'Set the curfew, or with no times take it away',
      permission: 'rh.residences.update',
      params: ById,
      target: residence,
      body: Shape(curfewTimes),
      writes: residenceEntity,
      response: residenceEntity.Record,
      async handle({ params: { id }, body }, { execute, organizationId }) {
        const { state, version } = await execute(residence, id, setCurfew, {
          starts: body.curfew_starts,
          ends: body.curfew_ends,
        });
        return { ...rowOf(state, id), organization_id: organizationId, version };
      },
    }),

    query({
      path: '/residences',
      summary: 'List residences',
      permission: 'rh.residences.view',
      query: Shape({ site_id: Type.Optional(Id), ...residenceEntity.filter, ...paging }),
      response: Page({ residences: Type.Array(residenceEntity.Record) }),
      async handle({ query }, db) {
        const { window, counts } = pageOf(query);
        const where = { site_id: query.site_id, ...customFilter(query) };
        const rows = await db.residences.findMany({
          where,
          orderBy: [{ name: 'asc' }, { residence_id: 'asc' }],
          ...window,
        });
        return { residences: rows.map(plain), ...counts(await db.residences.count({ where })) };
      },
    }),
  ),
};
