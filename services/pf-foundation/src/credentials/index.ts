import { ById, Shape } from '@hearth/contracts';
import { type Feature, refuse, type Surroundings, type Work } from '@hearth/platform';
import { requireMail } from '../mail/settings.ts';
import { recordSecurityEvent } from '../security/security-event.ts';
import { route, stateView } from '../toolkit.ts';
import { checkHolds } from '../users/commands.ts';
import { signOutEverywhere, type User, user } from '../users/user.ts';
import { type Credential, credential, NONE, totpRemoved, unlocked } from './credential.ts';
import { mailPasswordLink } from './password-links.ts';
import { passwordRoutes } from './password-routes.ts';
import { lockoutAttempts, lockoutMinutes } from './proof.ts';
import { totpRoutes } from './totp-routes.ts';

/** Something that an administrator does to an account that holds no more than they do. */
const onAccount = (
  path: string,
  summary: string,
  act: (work: Work, account: User, state: Credential, around: Surroundings) => Promise<unknown>,
) =>
  route({
    method: 'POST',
    path: `/users/:id/${path}`,
    summary,
    permission: 'pf.users.update',
    params: ById,
    response: Shape({}),
    handle: ({ params: { id } }, context) =>
      context.transact(async (work) => {
        const account = await work.load(user, id);
        await checkHolds(work, context.member, account);
        await act(work, account, (await work.find(credential, id)) ?? NONE, context);
        return {};
      }),
  });

export const credentials: Feature = {
  aggregates: [credential],
  moduleSettings: [lockoutAttempts, lockoutMinutes],
  views: [
    stateView('sign_in_statuses', credential, ({ passwordHash, totp, lockedUntil }, user_id) => [
      { user_id, has_password: passwordHash !== undefined, has_totp: totp !== undefined, unlocks_at: lockedUntil },
    ]),
  ],
  routes: [
    ...passwordRoutes,
    ...totpRoutes,
    onAccount(
      'invitation',
      'Mail a new invitation to a user who has no password yet',
      (work, account, { passwordHash }, around) => {
        requireMail(around);
        if (passwordHash) throw refuse('INVITATION_ACCEPTED');
        return mailPasswordLink(work, account, 'invitation');
      },
    ),
    onAccount(
      'unlock',
      'Unlock an account',
      async (work, { id }, { lockedUntil }) => lockedUntil && work.append(credential, id, unlocked({})),
    ),
    onAccount('sign-out', "End all of a user's sessions", (work, { id }) =>
      work.execute(user, id, signOutEverywhere, undefined),
    ),
    onAccount(
      'totp-reset',
      'Take away the authenticator app of a user who has lost it',
      async (work, { id }, { totp }) => {
        if (!totp) return;
        await work.append(credential, id, totpRemoved({}));
        await recordSecurityEvent(work, 'totp_removed', id);
      },
    ),
  ],
};
