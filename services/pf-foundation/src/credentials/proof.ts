import {
  type Member,
  type MemberContext,
  moduleSetting,
  refuse,
  type SignIn,
  settingOf,
  type Tenant,
  type Work,
} from '@hearth/platform';
import { queueMail } from '../mail/mail.ts';
import { recordSecurityEvent } from '../security/security-event.ts';
import type { Db } from '../toolkit.ts';
import { type User, user } from '../users/user.ts';
import { type Credential, credential, fail, isLocked, proven } from './credential.ts';
import { isPassword } from './passwords.ts';
import { redeem } from './totp.ts';

export const lockoutAttempts = moduleSetting({
  key: 'pf.lockout_attempts',
  description: 'Wrong passwords or codes in a row that lock an account',
  default: 5,
  minimum: 3,
  maximum: 20,
});
export const lockoutMinutes = moduleSetting({
  key: 'pf.lockout_minutes',
  description: 'How long a locked account stays so',
  default: 15,
  minimum: 1,
  maximum: 1440,
});

export interface Proof {
  readonly password: string;
  readonly code?: string;
}

export interface Proven {
  readonly account: User;
  readonly credential: Credential;
}

async function countFailure(work: Work, account: User): Promise<void> {
  const [attempts, minutes] = await Promise.all([settingOf(work, lockoutAttempts), settingOf(work, lockoutMinutes)]);
  const { state } = await work.execute(credential, account.id, fail, { attempts, minutes });
  const isNowLocked = isLocked(state, work.now);
  await recordSecurityEvent(work, isNowLocked ? 'account_locked' : 'failed_login', account.id);
  if (!isNowLocked || !account.identity) return;
  const text = `After ${attempts} failed tries to sign in, your account is locked for ${minutes} minutes. If that was not you, tell your administrator.`;
  await queueMail(
    work,
    { to: account.identity.email, subject: 'Your Hearth account is locked', text, isEssential: true },
    [account.id],
  );
}

/**
 * Checks a password, and a code if the user has set one up, and then runs `body` in the same unit. Every failure looks
 * alike, a locked account's too: otherwise the lock would tell a guesser when they were right.
 */
export async function withProof<Result>(
  { inspect, transact }: Tenant<Db>,
  userId: string | undefined,
  { password, code }: Proof,
  body: (work: Work<Db>, proven: Proven) => Promise<Result>,
): Promise<Result> {
  const hash = userId && (await inspect(({ find }) => find(credential, userId)))?.passwordHash;
  const isRight = await isPassword(password, hash);
  if (!userId || !hash) throw refuse('INVALID_CREDENTIALS');

  // A failure must commit, to be counted, and so is not thrown from within.
  const outcome = await transact(async (work) => {
    const [account, state] = await Promise.all([work.load(user, userId), work.load(credential, userId)]);
    if (!account.isActive || isLocked(state, work.now) || state.passwordHash !== hash)
      throw refuse('INVALID_CREDENTIALS');
    if (isRight && state.totp && !code) throw refuse('CODE_REQUIRED', { field: 'code' });
    const used = isRight && (state.totp ? redeem(state, code ?? '', work.now) : {});
    if (!used) return countFailure(work, account).then(() => ({ isProven: false as const }));
    if (state.totp || state.failures > 0) await work.append(credential, userId, proven(used));
    if (used.recoveryDigest) await recordSecurityEvent(work, 'recovery_code_used', userId);
    return { isProven: true as const, result: await body(work, { account, credential: state }) };
  });
  if (!outcome.isProven) throw refuse('INVALID_CREDENTIALS');
  return outcome.result;
}

/** For what only the user in person may do: not an API key, nor a workflow that acts for them. */
export function sessionOf({ session }: Member): SignIn {
  if (!session) throw refuse('SESSION_REQUIRED');
  return session;
}

export function withOwnProof<Result>(
  context: MemberContext<Db>,
  proof: Proof,
  body: (work: Work<Db>, proven: Proven) => Promise<Result>,
) {
  sessionOf(context.member);
  return withProof(context, context.member.userId, proof, body);
}
