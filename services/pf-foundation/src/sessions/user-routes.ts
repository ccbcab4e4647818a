import { Email, isUuid, Shape } from '@hearth/contracts';
import { digestOf, organizationIdOf, refuse } from '@hearth/platform';
import { Type } from 'typebox';
import { proofFields } from '../credentials/password-routes.ts';
import { sessionOf, withProof } from '../credentials/proof.ts';
import { Slug } from '../organizations/routes.ts';
import { recordSecurityEvent } from '../security/security-event.ts';
import { checkPasswordAllowed } from '../single-sign-on/provider.ts';
import { openRoute, route } from '../toolkit.ts';
import { signOutEverywhere, user, voidSession } from '../users/user.ts';
import { openSession, refreshTokenOf, SessionResponse, tokensFor } from './issue.ts';
import { ended, refresh, session } from './session.ts';

export const SignInRequest = Shape({ organization: Slug, email: Email, ...proofFields });

export const userRoutes = [
  openRoute({
    method: 'POST',
    path: '/sessions',
    summary: 'Sign in',
    permission: 'public',
    body: SignInRequest,
    status: 201,
    response: SessionResponse,
    async handle({ body }, context) {
      const tenant = context.tenant(organizationIdOf(body.organization));
      const row = await tenant.read((db) => db.users.findFirst({ where: { email: body.email } }));
      const opened = await withProof(tenant, row?.user_id, body, async (work, { account, credential }) => {
        await checkPasswordAllowed(work, account);
        return openSession(work, account, { method: 'password', has_code: credential.totp !== undefined });
      });
      return tokensFor(context, opened);
    },
  }),

  openRoute({
    method: 'POST',
    path: '/session-refreshes',
    summary: 'Trade a refresh token for a new pair. Using one twice ends the session',
    permission: 'public',
    requestsPerMinute: 600,
    body: Shape({ refresh_token: Type.String({ maxLength: 200 }) }),
    status: 201,
    response: SessionResponse,
    async handle({ body: { refresh_token } }, context) {
      const [, organizationId = '', id = '', generation] = refresh_token.split('.');
      if (!isUuid(organizationId) || !isUuid(id)) throw refuse('SESSION_ENDED');
      const opened = await context.tenant(organizationId).transact(async (work) => {
        const before = await work.load(session, id);
        const { isActive, accessVersion, tokensFromVersion = 0 } = await work.load(user, before.userId);
        const isGenuine =
          before.seed &&
          digestOf(refresh_token) === digestOf(refreshTokenOf(organizationId, before, Number(generation)));
        if (!isGenuine || !isActive || before.accessVersion < tokensFromVersion) throw refuse('SESSION_ENDED');
        const { state } = await work.execute(session, id, refresh, Number(generation));
        if (state.isEnded) {
          await work.execute(user, state.userId, voidSession, id);
          await recordSecurityEvent(work, 'refresh_token_reused', state.userId);
        }
        return { organizationId, session: state, accessVersion };
      });
      if (opened.session.isEnded) throw refuse('SESSION_ENDED');
      return tokensFor(context, opened);
    },
  }),

  route({
    method: 'POST',
    path: '/me/sign-out',
    summary: 'End this session, or all of yours',
    permission: 'pf.self.update',
    body: Shape({ everywhere: Type.Optional(Type.Boolean()) }),
    response: Shape({}),
    handle: ({ body }, { member, transact }) =>
      transact(async ({ execute }) => {
        const { id } = sessionOf(member);
        const { events } = await execute(
          session,
          id,
          ({ isEnded }) => (isEnded ? [] : [ended({ reason: 'signed_out' })]),
          undefined,
        );
        if (body.everywhere) await execute(user, member.userId, signOutEverywhere, undefined);
        else if (events.length > 0) await execute(user, member.userId, voidSession, id);
        return {};
      }),
  }),
];
