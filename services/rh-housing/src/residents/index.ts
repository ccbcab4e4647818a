import { ById, Email, Id, IsoDate, Line, OrNull, Page, paging, Shape, Version } from '@hearth/contracts';
import { bySite, containing, customFilter, type Feature, pageOf, plain, plainIfAny, revealing } from '@hearth/platform';
import { Type } from 'typebox';
import { command, entity, query, stateView } from '../toolkit.ts';
import { currentResidence } from './current-residence.ts';
import { correct, type Resident, register, resident } from './resident.ts';

const rowOf = ({ id, details, episodeId, siteId }: Resident) => ({
  resident_profile_id: id,
  ...details,
  current_episode_id: episodeId,
  site_id: siteId,
});

const Identity = Shape({ first_name: Line(100), last_name: Line(100), date_of_birth: IsoDate });
const Phone = Line(30);

const residentEntity = entity(
  Shape({
    resident_profile_id: Id,
    organization_id: Id,
    ...Type.Partial(Identity).properties,
    email: Type.Optional(Email),
    phone: Type.Optional(Phone),
    current_episode_id: Type.Optional(Id),
    version: Version,
  }),
  {
    type: 'rh_resident',
    label: 'Resident',
    path: '/residents',
    idField: 'resident_profile_id',
    notFound: 'RESIDENT_NOT_FOUND',
    permissions: { view: 'rh.residents.view', update: 'rh.residents.update' },
    hideable: ['first_name', 'last_name', 'date_of_birth', 'email', 'phone'],
    isSiteAware: true,
    auditsReads: true,
    find: (resident_profile_id, { read }) =>
      read((db) => db.residents.findFirst({ where: { resident_profile_id } })).then(plainIfAny),
  },
);

export const residents: Feature = {
  aggregates: [resident],
  views: [stateView('residents', resident, (state) => [rowOf(state)])],
  entities: [residentEntity],
  routes: bySite(
    currentResidence,
    command({
      method: 'POST',
      path: '/residents',
      summary: 'Register a resident',
      permission: 'rh.residents.create',
      body: Shape({ ...Identity.properties, email: Type.Optional(Email), phone: Type.Optional(Phone) }),
      status: 201,
      writes: residentEntity,
      response: residentEntity.Record,
      async handle({ body }, { start, newId, organizationId }) {
        const id = newId();
        const { state, version } = await start(resident, id, register, { id, details: body });
        return { ...rowOf(state), organization_id: organizationId, version };
      },
    }),

    command({
      method: 'PATCH',
      path: '/residents/:id',
      summary: "Correct a resident's details",
      permission: 'rh.residents.update',
      params: ById,
      target: resident,
      body: Shape({
        ...Type.Partial(Identity).properties,
        email: Type.Optional(OrNull(Email)),
        phone: Type.Optional(OrNull(Phone)),
      }),
      writes: residentEntity,
      response: residentEntity.Record,
      async handle({ params, body }, { execute, organizationId }) {
        const { state, version } = await execute(resident, params.id, correct, body);
        return { ...rowOf(state), organization_id: organizationId, version };
      },
    }),

    query({
      path: '/residents',
      summary: 'List residents, or find them by name',
      permission: 'rh.residents.view',
      query: Shape({
        search: revealing(Type.String({ maxLength: 200 }), 'rh_resident', 'first_name', 'last_name'),
        ...residentEntity.filter,
        ...paging,
      }),
      response: Page({ residents: Type.Array(residentEntity.Record) }),
      async handle({ query }, db) {
        const { window, counts } = pageOf(query);
        const words = query.search?.match(/\S+/g) ?? [];
        const where = {
          ...customFilter(query),
          AND: words.map((word) => ({ OR: [{ first_name: containing(word) }, { last_name: containing(word) }] })),
        };
        const rows = await db.residents.findMany({
          where,
          orderBy: [{ last_name: 'asc' }, { first_name: 'asc' }, { resident_profile_id: 'asc' }],
          ...window,
        });
        return { residents: rows.map(plain), ...counts(await db.residents.count({ where })) };
      },
    }),
  ),
};
