import { ById, Id, Line, Shape, Version } from '@hearth/contracts';
import {
  about,
  type Feature,
  fromJson,
  knownMember,
  knownSite,
  plain,
  recordOf,
  refuse,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { checkNpi, Npi, TaxonomyCode } from '../records/npi.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { added, checkHours, Hours, provider, revised } from './provider.ts';

const { Optional } = Type;

const Name = Shape({ first_name: Line(100), last_name: Line(100) });

const practice = {
  npi: Optional(Npi),
  taxonomy_code: Optional(TaxonomyCode),
  site_id: Optional(Id),
  hours: Optional(Hours),
  takes_intakes: Optional(Type.Boolean()),
};

const editable = { ...Type.Partial(Name).properties, ...practice, is_active: Optional(Type.Boolean()) };

const providerEntity = collection(Shape({ provider_id: Id, organization_id: Id, ...editable, version: Version }), {
  type: 'pm_provider',
  label: 'Provider',
  path: '/providers',
  idField: 'provider_id',
  notFound: 'PROVIDER_NOT_FOUND',
  permissions: { view: 'pm.providers.read', update: 'pm.providers.update' },
  table: (db) => db.providers,
  present: (rows) => rows.map((row) => ({ ...plain(row), hours: fromJson(Hours, row.hours) })),
  list: {
    summary: 'List those who see patients',
    filters: { site_id: Id, is_active: Type.Boolean() },
    orderBy: [{ last_name: 'asc' }, { first_name: 'asc' }],
  },
});

async function check(work: Work, { site_id, npi, hours }: { site_id?: string; npi?: string; hours?: Hours }) {
  if (site_id) await work.load(knownSite, site_id);
  checkNpi(npi);
  checkHours(hours);
}

export const providers: Feature = {
  aggregates: [provider],
  views: [stateView('providers', provider, (state) => [state])],
  entities: [providerEntity],
  routes: [
    providerEntity.list,
    command({
      method: 'POST',
      path: '/providers',
      summary: "Let a user see patients. The provider's id is the user's",
      permission: 'pm.providers.create',
      body: Shape({ user_id: Id, ...Name.properties, ...practice }),
      status: 201,
      writes: providerEntity,
      response: providerEntity.Record,
      async handle({ body }, work) {
        const { user_id: id, first_name, last_name, npi, hours = [], takes_intakes = false, ...rest } = body;
        await work.load(knownMember, id);
        await check(work, body);
        if (await work.find(provider, id)) throw refuse('PROVIDER_EXISTS');
        const event = added(
          { ...rest, hours, takes_intakes, is_active: true },
          about(id, { first_name, last_name, npi }),
        );
        return recordOf(work, await work.append(provider, id, event));
      },
    }),

    command({
      method: 'PATCH',
      path: '/providers/:id',
      summary: 'Change a provider. New hours replace the old, and leave booked appointments as they are',
      permission: 'pm.providers.update',
      params: ById,
      target: provider,
      body: Shape(editable),
      writes: providerEntity,
      response: providerEntity.Record,
      async handle({ params: { id }, body }, work) {
        const before = await work.load(provider, id);
        await check(work, body);
        const { first_name = before.first_name, last_name = before.last_name, npi = before.npi, ...rest } = body;
        return recordOf(
          work,
          await work.append(provider, id, revised(rest, about(id, { first_name, last_name, npi }))),
        );
      },
    }),
  ],
};
