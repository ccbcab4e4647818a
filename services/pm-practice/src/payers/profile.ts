import { Id, Line, PostalAddress, Shape } from '@hearth/contracts';
import { aggregate, internal, invalid } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import { provider } from '../providers/provider.ts';
import { checkNpi, Npi, TaxonomyCode } from '../records/npi.ts';
import { command, route } from '../toolkit.ts';

const Profile = Shape({
  name: Line(60),
  npi: Npi,
  tax_id: Type.String({ pattern: '^\\d{2}-?\\d{7}$', description: 'The EIN', examples: ['12-3456789'] }),
  taxonomy_code: Type.Optional(TaxonomyCode),
  address: PostalAddress,
  phone: Type.String({ pattern: '^(\\+?1)?([ ().-]*\\d){10}$', maxLength: 30, examples: ['602-555-0100'] }),
  attending_provider_id: Type.Optional(Id),
});

const saved = internal('pm_billing_profile_saved').of<Static<typeof Profile>>();

/** Its id is the organization's. */
export const profile = aggregate<Static<typeof Profile>>('billing_profile', {
  notFound: 'BILLING_PROFILE_NOT_FOUND',
}).startsWith(saved, ({ data }) => data);

export const profileRoutes = [
  route({
    method: 'GET',
    path: '/billing-profile',
    summary: 'The practice as payers know it. Empty until it is set',
    permission: 'pm.payers.read',
    response: Type.Partial(Profile, { additionalProperties: false }),
    handle: (_, { inspect }) => inspect(async (work) => (await work.find(profile, work.organizationId)) ?? {}),
  }),

  command({
    method: 'PUT',
    path: '/billing-profile',
    summary: 'Set who bills, and who attends the stays that go on institutional claims',
    permission: 'pm.payers.update',
    body: Profile,
    response: Profile,
    async handle({ body }, work) {
      checkNpi(body.npi);
      if (body.address.postal_code.length < 9)
        throw invalid([{ field: 'address.postal_code', problem: 'must have all nine digits, as claims require' }]);
      if (body.attending_provider_id) await work.load(provider, body.attending_provider_id);
      return (await work.append(profile, work.organizationId, saved(body))).state;
    },
  }),
];
