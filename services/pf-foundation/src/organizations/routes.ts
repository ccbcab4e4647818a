import { ById, Id, Line, Shape, TimeZone } from '@hearth/contracts';
import { found, organizationIdOf, organizationIds } from '@hearth/platform';
import { Type } from 'typebox';
import { hashPassword } from '../credentials/passwords.ts';
import { openRoute, query } from '../toolkit.ts';
import { addUser } from '../users/commands.ts';
import { identityFields, Password } from '../users/shapes.ts';
import { organization, rateLimitsChanged, register } from './organization.ts';

export const Slug = Type.String({
  pattern: '^[a-z0-9]+(-[a-z0-9]+)*$',
  maxLength: 63,
  description: 'What users sign in with',
});

const organizationFields = { organization_id: Id, slug: Slug, name: Line(200), time_zone: TimeZone };

const PerMinute = Type.Integer({ minimum: 1, maximum: 10_000_000 });

const RateLimits = Shape({
  requests_per_minute: Type.Optional(PerMinute),
  routes: Type.Optional(
    Type.Array(
      Shape({
        route: Type.String({
          pattern: '^[A-Z]+ /[A-Za-z0-9_{}$./-]+$',
          maxLength: 200,
          examples: ['GET /api/v1/rh/episodes/{id}'],
        }),
        requests_per_minute: PerMinute,
      }),
      { maxItems: 100 },
    ),
  ),
});

export const routes = [
  openRoute({
    method: 'POST',
    path: '/organizations',
    summary: 'Create an organization and its first administrator',
    permission: 'operator',
    requestsPerMinute: 600,
    body: Shape({
      slug: Slug,
      name: Line(200),
      time_zone: TimeZone,
      administrator: Shape({ ...identityFields, password: Password }),
    }),
    status: 201,
    response: Shape({ ...organizationFields, administrator_id: Id }),
    async handle({ body: { slug, name, time_zone, administrator } }, { tenant }) {
      const id = organizationIdOf(slug);
      const { password, ...identity } = administrator;
      const hash = await hashPassword(password);
      return tenant(id).transact(async (work) => {
        await work.start(organization, id, register, { slug, name, timeZone: time_zone });
        // Whoever runs the installation can reach every organization anyway, so this password counts as the user's own.
        const { state } = await addUser(work, identity, { roles: ['org_admin'], siteRoles: [] }, { hash, isOwn: true });
        return { organization_id: id, slug, name, time_zone, administrator_id: state.id };
      });
    },
  }),

  openRoute({
    method: 'PUT',
    path: '/organizations/:id/rate-limits',
    summary: "Replace an organization's request limits",
    permission: 'operator',
    requestsPerMinute: 600,
    audit: 'everything',
    params: ById,
    body: RateLimits,
    response: RateLimits,
    handle: ({ params: { id }, body }, { tenant }) =>
      tenant(id).transact(async ({ execute }) => {
        const limits = { routes: [], ...body };
        await execute(organization, id, () => [rateLimitsChanged(limits)], undefined);
        return limits;
      }),
  }),

  openRoute({
    method: 'GET',
    path: '/organizations',
    summary: 'List the ids of all organizations',
    permission: 'operator',
    response: Shape({ organization_ids: Type.Array(Id) }),
    handle: async (_, { operations }) => ({ organization_ids: await organizationIds(operations.platformScope) }),
  }),

  query({
    requestsPerMinute: 3000,
    path: '/organization',
    summary: 'Read your organization',
    permission: 'pf.self.view',
    response: Shape(organizationFields),
    handle: async (_, db) => found(await db.organizations.findFirst(), 'ORGANIZATION_NOT_FOUND'),
  }),
];
