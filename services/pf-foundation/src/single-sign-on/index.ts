import { Line, Shape } from '@hearth/contracts';
import { type Feature, invalid, type OpenContext, organizationIdOf, refuse, type Surroundings } from '@hearth/platform';
import { Type } from 'typebox';
import { announce } from '../configuration/announce.ts';
import { type Credential, type CredentialDecision, credential, identified, NONE } from '../credentials/credential.ts';
import { sessionOf } from '../credentials/proof.ts';
import { publicUrl } from '../mail/settings.ts';
import { Slug } from '../organizations/routes.ts';
import { beyond, everywhere } from '../roles/roles.ts';
import { openSession, SessionResponse, tokensFor } from '../sessions/issue.ts';
import { type Db, openRoute, route } from '../toolkit.ts';
import { user } from '../users/user.ts';
import { begin, checkProvider, finish, type Identity, isSecure } from './openid.ts';
import { configured, provider, providerIdOf } from './provider.ts';

const Address = Type.String({ maxLength: 500 });
const { Optional } = Type;

const ProviderResponse = Shape({
  redirect_uri: Address,
  is_enabled: Type.Boolean(),
  issuer: Optional(Address),
  client_id: Optional(Line(200)),
  is_required: Optional(Type.Boolean()),
  trusts_unverified_email: Optional(Type.Boolean()),
});

const redirectUriOf = ({ setting }: Surroundings) => new URL('/sso', setting(publicUrl)).href;

async function providerAt({ tenant }: OpenContext<Db>, slug: string) {
  const organizationId = organizationIdOf(slug);
  const found = await tenant(organizationId).inspect(({ find }) => find(provider, providerIdOf(organizationId)));
  if (!found?.is_enabled) throw refuse('SSO_NOT_CONFIGURED');
  return found;
}

/** An address can pass to someone else at the provider. Their subject cannot, so after the first time it must be the same. */
function bind(
  { outsideIdentity: bound }: Credential = NONE,
  { userId, issuer, subject }: Identity & { userId: string },
): CredentialDecision {
  if (bound?.issuer !== issuer) return [identified({}, { subjectId: userId, details: { issuer, subject } })];
  return bound.subject === subject ? [] : refuse('INVALID_CREDENTIALS');
}

export const singleSignOn: Feature = {
  aggregates: [provider],
  routes: [
    route({
      method: 'GET',
      path: '/identity-provider',
      summary: 'Read how single sign-on is set up, and the redirect address to give the provider',
      permission: 'pf.sso.view',
      response: ProviderResponse,
      handle: async (_, context) => ({
        is_enabled: false,
        ...(await context.inspect(({ find, organizationId }) => find(provider, providerIdOf(organizationId)))),
        redirect_uri: redirectUriOf(context),
      }),
    }),

    route({
      method: 'PUT',
      path: '/identity-provider',
      summary: 'Set up single sign-on by OpenID Connect',
      permission: 'pf.sso.manage',
      requestsPerMinute: 20,
      body: Shape({
        issuer: Address,
        client_id: Line(200),
        client_secret: Line(500),
        is_enabled: Optional(Type.Boolean()),
        is_required: Optional(Type.Boolean()),
        trusts_unverified_email: Optional(Type.Boolean()),
      }),
      response: ProviderResponse,
      async handle({ body: { client_secret: clientSecret, ...given } }, context) {
        sessionOf(context.member);
        // A provider can sign in anyone, administrators too.
        const refusal = beyond(context.member, 'issuer', everywhere(['*.*.*']));
        if (refusal) throw refusal;
        const settings = { is_enabled: true, is_required: false, trusts_unverified_email: false, ...given };
        context.outside.check('issuer', settings.issuer);
        if (!isSecure(new URL(settings.issuer))) throw invalid([{ field: 'issuer', problem: 'must use https' }]);
        if (settings.is_enabled) await checkProvider(context.outside, { ...settings, clientSecret });
        return context.transact(async (work) => {
          const id = providerIdOf(work.organizationId);
          await work.append(provider, id, configured(settings, { subjectId: id, details: { clientSecret } }));
          await announce(work, 'identity_provider');
          return { ...settings, redirect_uri: redirectUriOf(context) };
        });
      },
    }),

    openRoute({
      method: 'POST',
      path: '/sso-attempts',
      summary: 'Begin single sign-on. Keep the verifier, and send the browser to the address',
      permission: 'public',
      body: Shape({ organization: Slug }),
      status: 201,
      response: Shape({ authorization_url: Type.String(), verifier: Type.String() }),
      handle: async ({ body }, context) =>
        begin(context.outside, await providerAt(context, body.organization), redirectUriOf(context)),
    }),

    openRoute({
      method: 'POST',
      path: '/sso-sessions',
      summary: 'Finish single sign-on, with the query string that the browser came back with',
      permission: 'public',
      body: Shape({
        organization: Slug,
        verifier: Type.String({ maxLength: 128 }),
        callback_query: Type.String({ maxLength: 8000 }),
      }),
      status: 201,
      response: SessionResponse,
      async handle({ body: { organization, verifier, callback_query } }, context) {
        const callback = Object.assign(new URL(redirectUriOf(context)), { search: callback_query });
        const identity = await finish(context.outside, await providerAt(context, organization), callback, verifier);
        const { read, transact } = context.tenant(organizationIdOf(organization));
        const row = identity.email && (await read((db) => db.users.findFirst({ where: { email: identity.email } })));
        const opened = await transact(async (work) => {
          const account = row ? await work.load(user, row.user_id) : undefined;
          if (!account?.isActive) throw refuse('INVALID_CREDENTIALS');
          await work.start(credential, account.id, bind, { ...identity, userId: account.id });
          return openSession(work, account, { method: 'sso', has_code: false });
        });
        return tokensFor(context, opened);
      },
    }),
  ],
};
