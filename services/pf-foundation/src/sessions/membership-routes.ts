import { ById, Id, Line, Shape } from '@hearth/contracts';
import { type MemberContext, organizationIdOf, refuse, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { type Credential, credential, type Link, linked, unlinked } from '../credentials/credential.ts';
import { sessionOf, withProof } from '../credentials/proof.ts';
import { organization } from '../organizations/organization.ts';
import { Slug } from '../organizations/routes.ts';
import { checkPasswordAllowed } from '../single-sign-on/provider.ts';
import { type Db, route } from '../toolkit.ts';
import { user } from '../users/user.ts';
import { openSession, SessionResponse, tokensFor } from './issue.ts';
import { session } from './session.ts';
import { SignInRequest } from './user-routes.ts';

// A person has a membership, with its own password, in each organization, and no table spans them. Once they have proved
// two, each records the other and they can switch. An administrator must gain nothing in another organization by it,
// so a link needs passwords that only the user has known, and is not for a session that an identity provider opened.

const MAX_LINKS = 50;

const Membership = Shape({ organization_id: Id, slug: Slug, name: Line(200) });

function checkLinkable(state: Credential | undefined): void {
  if (!state?.isOwn) throw refuse('OWN_PASSWORD_REQUIRED');
  if (state.links.length >= MAX_LINKS) throw refuse('LIMIT_REACHED', { max_memberships: MAX_LINKS });
}

function passwordSessionOf({ member }: MemberContext<Db>) {
  const signIn = sessionOf(member);
  if (signIn.method !== 'password') throw refuse('OWN_PASSWORD_REQUIRED');
  return signIn;
}

const linksOf = async ({ inspect, member }: MemberContext<Db>) =>
  (await inspect(({ find }) => find(credential, member.userId)))?.links ?? [];

/** The other end of a link, if it is active and links back. */
async function follow({ load, organizationId }: Work, { userId }: Link, { member }: MemberContext<Db>) {
  const [account, state, place] = await Promise.all([
    load(user, userId),
    load(credential, userId),
    load(organization, organizationId),
  ]);
  const isMutual = state.links.some(
    (back) => back.organizationId === member.organizationId && back.userId === member.userId,
  );
  return account.isActive && isMutual
    ? { account, state, membership: { organization_id: organizationId, ...place } }
    : undefined;
}

export const membershipRoutes = [
  route({
    method: 'GET',
    path: '/me/memberships',
    summary: 'List the other organizations that you can switch to',
    permission: 'pf.self.view',
    requestsPerMinute: 3000,
    response: Shape({ memberships: Type.Array(Membership) }),
    async handle(_, context) {
      const links = context.member.session ? await linksOf(context) : [];
      const others = await Promise.all(
        links.map((link) => context.elsewhere(link.organizationId).inspect((work) => follow(work, link, context))),
      );
      return { memberships: others.flatMap((other) => other?.membership ?? []) };
    },
  }),

  route({
    method: 'POST',
    path: '/me/memberships',
    summary: 'Link your membership of another organization, by signing in to it',
    permission: 'pf.self.update',
    requestsPerMinute: 20,
    body: SignInRequest,
    status: 201,
    response: Membership,
    async handle({ body }, context) {
      passwordSessionOf(context);
      const { organizationId, userId } = context.member;
      const otherId = organizationIdOf(body.organization);
      if (otherId === organizationId) throw refuse('INVALID_CREDENTIALS');
      checkLinkable(await context.inspect(({ find }) => find(credential, userId)));
      const other = context.elsewhere(otherId);
      const row = await other.read((db) => db.users.findFirst({ where: { email: body.email } }));
      const { link, place } = await withProof(
        other,
        row?.user_id,
        body,
        async (work, { account, credential: theirs }) => {
          checkLinkable(theirs);
          await work.append(credential, account.id, linked({ organizationId, userId }));
          return {
            link: { organizationId: otherId, userId: account.id },
            place: await work.load(organization, otherId),
          };
        },
      );
      return context.transact(async ({ append }) => {
        await append(credential, userId, linked(link));
        return { organization_id: otherId, ...place };
      });
    },
  }),

  route({
    method: 'DELETE',
    path: '/me/memberships/:id',
    summary: 'Unlink another organization',
    permission: 'pf.self.update',
    params: ById,
    response: Shape({}),
    handle: ({ params: { id } }, { member, transact }) =>
      transact(async ({ find, append }) => {
        sessionOf(member);
        if (!(await find(credential, member.userId))?.links.some((link) => link.organizationId === id))
          throw refuse('MEMBERSHIP_NOT_FOUND');
        await append(credential, member.userId, unlinked({ organizationId: id }));
        return {};
      }),
  }),

  route({
    method: 'POST',
    path: '/me/organization-switches',
    summary: 'Open a session in a linked organization. This one goes on',
    permission: 'pf.self.view',
    namesOtherOrganization: true,
    body: Shape({ organization_id: Id }),
    status: 201,
    response: SessionResponse,
    async handle({ body }, context) {
      const signIn = passwordSessionOf(context);
      const link = (await linksOf(context)).find(({ organizationId }) => organizationId === body.organization_id);
      if (!link) throw refuse('MEMBERSHIP_NOT_FOUND');
      const [{ expiresAt, accessVersion }, { tokensFromVersion = 0 }] = await context.inspect(({ load }) =>
        Promise.all([load(session, signIn.id), load(user, context.member.userId)]),
      );
      // The directory's copy can be a moment behind, and a session under an earlier password must not slip through.
      if (accessVersion < tokensFromVersion) throw refuse('SESSION_ENDED');
      const opened = await context.elsewhere(link.organizationId).transact(async (work) => {
        const other = await follow(work, link, context);
        if (!other) throw refuse('MEMBERSHIP_NOT_FOUND');
        if (other.state.totp && !signIn.has_code) throw refuse('STRONGER_SIGN_IN_REQUIRED');
        await checkPasswordAllowed(work, other.account);
        return openSession(work, other.account, signIn, expiresAt);
      });
      return tokensFor(context, opened);
    },
  }),
];
