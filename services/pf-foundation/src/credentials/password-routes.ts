import { Email, Shape } from '@hearth/contracts';
import { organizationIdOf, readToken, refuse, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { requireMail } from '../mail/settings.ts';
import { Slug } from '../organizations/routes.ts';
import { recordSecurityEvent } from '../security/security-event.ts';
import { openSession, SessionResponse, tokensFor } from '../sessions/issue.ts';
import { checkPasswordAllowed } from '../single-sign-on/provider.ts';
import { openRoute, route } from '../toolkit.ts';
import { Password } from '../users/shapes.ts';
import { signOutEverywhere, user } from '../users/user.ts';
import { type Choice, choosePassword, credential, minutesAfter, passwordSet } from './credential.ts';
import { LINK_PREFIX, mailPasswordLink } from './password-links.ts';
import { hashPassword } from './passwords.ts';
import { withOwnProof } from './proof.ts';

export const proofFields = {
  password: Type.String({ maxLength: 256 }),
  code: Type.Optional(Type.String({ maxLength: 40, description: 'From the authenticator app, or a recovery code' })),
};

const WithLink = Shape({ token: Type.String({ maxLength: 200 }), password: Password });
const RESET_EVERY_MINUTES = 1;

async function choiceOf({ token, password }: { token: string; password: string }, purpose: Choice['purpose']) {
  const link = readToken(LINK_PREFIX, token);
  if (!link) throw refuse('LINK_NOT_VALID');
  return {
    organizationId: link.organizationId,
    userId: link.id,
    purpose,
    digest: link.digest,
    hash: await hashPassword(password),
  };
}

async function choose(work: Work, choice: Choice) {
  await work.start(credential, choice.userId, choosePassword, choice);
  const account = await work.load(user, choice.userId);
  if (!account.isActive) throw refuse('LINK_NOT_VALID');
  return account;
}

export const passwordRoutes = [
  openRoute({
    method: 'POST',
    path: '/invitation-acceptances',
    summary: "Choose your password with an invitation's token, and sign in",
    permission: 'public',
    body: WithLink,
    status: 201,
    response: SessionResponse,
    async handle({ body }, context) {
      const choice = await choiceOf(body, 'invitation');
      const opened = await context.tenant(choice.organizationId).transact(async (work) => {
        const account = await choose(work, choice);
        await checkPasswordAllowed(work, account);
        return openSession(work, account, { method: 'password', has_code: false });
      });
      return tokensFor(context, opened);
    },
  }),

  openRoute({
    method: 'POST',
    path: '/password-reset-requests',
    summary: 'Ask for a link by mail. The answer is the same whether or not there is such a user',
    permission: 'public',
    requestsPerMinute: 20,
    body: Shape({ organization: Slug, email: Email }),
    status: 202,
    response: Shape({}),
    async handle({ body: { organization, email } }, context) {
      requireMail(context);
      const { read, transact } = context.tenant(organizationIdOf(organization));
      const row = await read((db) => db.users.findFirst({ where: { email, is_active: true } }));
      return transact(async (work) => {
        const last = row && (await work.find(credential, row.user_id))?.passwordLink;
        const isTooSoon = last?.purpose === 'reset' && minutesAfter(last.sentAt, RESET_EVERY_MINUTES) > work.now;
        if (row && !isTooSoon) await mailPasswordLink(work, await work.load(user, row.user_id), 'reset');
        return {};
      });
    },
  }),

  openRoute({
    method: 'POST',
    path: '/password-resets',
    summary: "Choose a new password with a link's token. Every session ends",
    permission: 'public',
    body: WithLink,
    response: Shape({}),
    async handle({ body }, { tenant }) {
      const choice = await choiceOf(body, 'reset');
      return tenant(choice.organizationId).transact(async (work) => {
        const { id } = await choose(work, choice);
        await work.execute(user, id, signOutEverywhere, undefined);
        await recordSecurityEvent(work, 'password_reset', id);
        return {};
      });
    },
  }),

  route({
    method: 'POST',
    path: '/me/password',
    summary: 'Change your password. Every session ends, and you get a new one',
    permission: 'pf.self.update',
    body: Shape({ ...proofFields, new_password: Password }),
    response: SessionResponse,
    async handle({ body }, context) {
      const hash = await hashPassword(body.new_password);
      const opened = await withOwnProof(context, body, async (work, { account, credential: old }) => {
        await checkPasswordAllowed(work, account);
        const isOwn = old.isOwn === true || body.new_password !== body.password;
        await work.append(credential, account.id, passwordSet({ isOwn }, { subjectId: account.id, details: { hash } }));
        await recordSecurityEvent(work, 'password_changed', account.id);
        const { state } = await work.execute(user, account.id, signOutEverywhere, undefined);
        return openSession(work, state, { method: 'password', has_code: old.totp !== undefined });
      });
      return tokensFor(context, opened);
    },
  }),
];
