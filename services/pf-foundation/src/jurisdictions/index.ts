import {
  ById,
  Choice,
  Id,
  type JurisdictionChoice,
  type Jurisdictions,
  jurisdictionProfiles,
  jurisdictionRules,
  pfJurisdictionProfileChanged,
  type RulePack,
  type RulePacks,
  resolveJurisdiction,
  Shape,
  weakenedRules,
} from '@hearth/contracts';
import {
  aggregate,
  configured,
  type Feature,
  invalid,
  jurisdictionOf,
  knownSite,
  notice,
  published,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { share } from '../configuration/announce.ts';
import { command, route } from '../toolkit.ts';

const { Optional } = Type;

const Count = Type.Integer({ minimum: 0, maximum: 100_000 });
const Codes = Type.Array(Type.String({ pattern: '^\\w+$', maxLength: 64 }), { maxItems: 100, uniqueItems: true });
const SCHEMAS = { lower: Count, higher: Count, true: Type.Boolean(), more: Codes, any: Codes };

const packOf = <Pack extends RulePack>(pack: Pack) =>
  Type.Unsafe<RulePacks[Pack]>(
    Shape(
      Object.fromEntries(
        Object.entries<keyof typeof SCHEMAS>(jurisdictionRules[pack]).map(([rule, kind]) => [
          rule,
          Optional(SCHEMAS[kind]),
        ]),
      ),
    ),
  );

const Packs = Shape({ clinical: packOf('clinical'), billing: packOf('billing'), compliance: packOf('compliance') });
const Profile = Shape({
  profile_id: Id,
  state_code: Type.String(),
  program_code: Type.String(),
  display_name: Type.String(),
  ...Packs.properties,
});
const ChoiceShape = Shape({
  program_code: Optional(Choice(jurisdictionProfiles.map(({ program_code }) => program_code))),
  overrides: Optional(Shape(Type.Partial(Packs).properties)),
});

const changed = published(pfJurisdictionProfileChanged);

/** Has the id of the site, or of the organization. */
const assignment = aggregate<{ siteId?: string }>('jurisdiction_assignment', {
  siteOf: ({ siteId }) => siteId,
}).startsWith(changed, ({ streamId, data }) => ({ siteId: data.site_id === streamId ? streamId : undefined }));

async function choose(work: Work, siteId: string | undefined, choice: JurisdictionChoice) {
  const weakened = weakenedRules(choice.overrides ?? {});
  if (weakened.length > 0)
    throw invalid(
      weakened.map((rule) => ({ field: `overrides.${rule}`, problem: 'is weaker than the federal baseline' })),
      'BASELINE_WEAKENED',
    );
  const old = await configured(work, 'jurisdiction');
  const next: Jurisdictions = siteId
    ? { ...old, sites: { ...old?.sites, [siteId]: choice } }
    : { ...old, organization: choice };
  const profile = resolveJurisdiction(next, siteId);
  await share(work, 'jurisdiction', 'all', next);
  await work.append(
    assignment,
    siteId ?? work.organizationId,
    changed({
      old_profile_code: resolveJurisdiction(old, siteId).program_code,
      new_profile_code: profile.program_code,
      changed_by: work.userId ?? work.organizationId,
      site_id: siteId,
      jurisdiction_id: profile.profile_id,
      changed_at: work.now,
    }),
  );
  return profile;
}

const choosing = {
  method: 'PUT',
  permission: 'pf.jurisdictions.manage',
  body: ChoiceShape,
  response: Profile,
} as const;

export const jurisdictions: Feature = {
  aggregates: [assignment],
  notices: [
    notice(pfJurisdictionProfileChanged, {
      title: 'Jurisdiction rules were changed',
      link: '/pf/jurisdiction',
      to: { roles: ['org_admin', 'auditor'] },
    }),
  ],
  routes: [
    route({
      method: 'GET',
      path: '/jurisdiction-profile',
      summary: 'Read the rules in force for your organization, or at a site',
      permission: 'pf.self.view',
      requestsPerMinute: 3000,
      query: Shape({ site_id: Optional(Id) }),
      response: Profile,
      handle: ({ query: { site_id } }, { inspect }) =>
        inspect(async (work) => {
          if (site_id) await work.load(knownSite, site_id);
          return jurisdictionOf(work, site_id);
        }),
    }),

    route({
      method: 'GET',
      path: '/jurisdiction',
      summary: 'Read the profiles that there are, and what your organization and its sites have chosen',
      permission: 'pf.jurisdictions.view',
      response: Shape({
        profiles: Type.Array(Profile),
        chosen: ChoiceShape,
        sites: Type.Array(Shape({ site_id: Id, ...ChoiceShape.properties })),
      }),
      async handle(_, { inspect }) {
        const { organization = {}, sites = {} } = (await inspect((work) => configured(work, 'jurisdiction'))) ?? {};
        return {
          profiles: jurisdictionProfiles,
          chosen: organization,
          sites: Object.entries(sites).map(([site_id, choice]) => ({ site_id, ...choice })),
        };
      },
    }),

    command({
      ...choosing,
      path: '/jurisdiction',
      summary: "Choose your organization's profile, and replace its overrides",
      handle: ({ body }, work) => choose(work, undefined, body),
    }),

    command({
      ...choosing,
      path: '/sites/:id/jurisdiction',
      summary: "Give a site another profile or overrides than the organization's",
      params: ById,
      async handle({ params, body }, work) {
        await work.load(knownSite, params.id);
        return choose(work, params.id, body);
      },
    }),
  ],
};
