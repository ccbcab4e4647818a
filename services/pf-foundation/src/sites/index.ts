import { ById, Id, Line, Page, paging, pfSiteCreated, Shape, TimeZone, Version } from '@hearth/contracts';
import { aggregate, customFilter, type Feature, internal, pageOf, published } from '@hearth/platform';
import { Type } from 'typebox';
import { command, entity, query, stateView } from '../toolkit.ts';

interface Site {
  readonly id: string;
  readonly name: string;
  readonly timeZone: string;
}

const registered = internal('pf_site_registered').of<Site>();
const renamed = internal('pf_site_renamed').of<{ name: string }>();
const created = published(pfSiteCreated);

const site = aggregate<Site>('site', { notFound: 'SITE_NOT_FOUND', siteOf: ({ id }) => id })
  .startsWith(registered, ({ data }) => data)
  .on(renamed, (state, { data }) => ({ ...state, ...data }))
  .on(created);

const rowOf = ({ id, name, timeZone }: Site) => ({ site_id: id, name, time_zone: timeZone });

const siteEntity = entity(
  Shape({
    site_id: Id,
    organization_id: Id,
    name: Line(200),
    time_zone: TimeZone,
    version: Version,
  }),
  {
    type: 'pf_site',
    label: 'Site',
    path: '/sites',
    idField: 'site_id',
    notFound: 'SITE_NOT_FOUND',
    permissions: { view: 'pf.sites.view', update: 'pf.sites.update' },
    isSiteAware: true,
    find: (site_id, { read }) => read((db) => db.sites.findFirst({ where: { site_id } })),
  },
);

export const sites: Feature = {
  aggregates: [site],
  views: [stateView('sites', site, (state) => [rowOf(state)])],
  entities: [siteEntity],
  routes: [
    command({
      method: 'POST',
      path: '/sites',
      summary: 'Add a site',
      permission: 'pf.sites.create',
      body: Shape({ name: Line(200), time_zone: TimeZone }),
      status: 201,
      writes: siteEntity,
      response: siteEntity.Record,
      async handle({ body: { name, time_zone } }, { append, newId, organizationId }) {
        const id = newId();
        const { state, version } = await append(
          site,
          id,
          registered({ id, name, timeZone: time_zone }),
          created({ site_id: id, time_zone }),
        );
        return { ...rowOf(state), organization_id: organizationId, version };
      },
    }),

    command({
      method: 'PATCH',
      path: '/sites/:id',
      summary: 'Rename a site. Its time zone is fixed, as stored dates depend on it',
      permission: 'pf.sites.update',
      isSiteAware: true,
      params: ById,
      target: site,
      body: Shape({ name: Line(200) }),
      writes: siteEntity,
      response: siteEntity.Record,
      async handle({ params: { id }, body: { name } }, { execute, organizationId }) {
        const { state, version } = await execute(site, id, () => [renamed({ name })], undefined);
        return { ...rowOf(state), organization_id: organizationId, version };
      },
    }),

    query({
      path: '/sites',
      summary: 'List sites',
      permission: 'pf.sites.view',
      isSiteAware: true,
      query: Shape({ ...siteEntity.filter, ...paging }),
      response: Page({ sites: Type.Array(siteEntity.Record) }),
      async handle({ query }, db) {
        const { window, counts } = pageOf(query);
        const where = customFilter(query);
        const sites = await db.sites.findMany({ where, orderBy: [{ name: 'asc' }, { site_id: 'asc' }], ...window });
        return { sites, ...counts(await db.sites.count({ where })) };
      },
    }),
  ],
};
