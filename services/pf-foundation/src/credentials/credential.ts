import { aggregate, type Decision, type EventOf, internal, refuse } from '@hearth/platform';

export interface PasswordLink {
  readonly purpose: 'invitation' | 'reset';
  readonly digest: string;
  readonly expiresAt: string;
}

/** The same person's membership of another organization. */
export interface Link {
  readonly organizationId: string;
  readonly userId: string;
}

/** How one user proves who they are. It has their id, and is apart from their stream so that a wrong password changes no ETag. */
export interface Credential {
  readonly passwordHash?: string;
  /** Nobody else has known the password. */
  readonly isOwn?: boolean;
  readonly passwordLink?: PasswordLink & { readonly sentAt: string };
  readonly totp?: { readonly secret: string; readonly recoveryDigests: readonly string[] };
  readonly pendingSecret?: string;
  /** The time step of the last code that was taken. No code is taken twice. */
  readonly lastStep?: number;
  readonly failures: number;
  readonly lockedUntil?: string;
  readonly links: readonly Link[];
  /** Who the identity provider said they were, the first time. */
  readonly outsideIdentity?: { readonly issuer: string; readonly subject: string };
}

export const NONE: Credential = { failures: 0, links: [] };
const CLEAR = { failures: 0, lockedUntil: undefined };

export const passwordSet = internal('pf_password_set')
  .of<{ isOwn: boolean; isReset?: boolean }>()
  .withPersonal<{ hash: string }>();
export const linkMailed = internal('pf_password_link_mailed').of<PasswordLink>();
export const totpBegun = internal('pf_totp_begun').of<object>().withPersonal<{ secret: string }>();
export const totpEnabled = internal('pf_totp_enabled').of<{ step: number; recoveryDigests: readonly string[] }>();
export const totpRemoved = internal('pf_totp_removed').of<object>();
export const proven = internal('pf_credentials_proven').of<{ step?: number; recoveryDigest?: string }>();
export const failed = internal('pf_credentials_refused').of<{ lockedUntil?: string }>();
export const unlocked = internal('pf_account_unlocked').of<object>();
export const linked = internal('pf_membership_linked').of<Link>();
export const unlinked = internal('pf_membership_unlinked').of<{ organizationId: string }>();
export const identified = internal('pf_outside_identity_bound')
  .of<object>()
  .withPersonal<{ issuer: string; subject: string }>();

const without = (links: readonly Link[], id: string) => links.filter(({ organizationId }) => organizationId !== id);

export const credential = aggregate<Credential>('credential', { notFound: 'USER_NOT_FOUND' })
  .startsWith(passwordSet, ({ data, personal }, state = NONE) => ({
    ...state,
    ...CLEAR,
    passwordHash: personal?.hash,
    isOwn: data.isOwn,
    passwordLink: undefined,
    // Whoever resets a password has shown only that they can read this membership's mail.
    links: data.isReset ? [] : state.links,
  }))
  .startsWith(linkMailed, ({ data, recordedAt }, state = NONE) => ({
    ...state,
    passwordLink: { ...data, sentAt: recordedAt },
  }))
  .on(totpBegun, (state, { personal }) => ({ ...state, pendingSecret: personal?.secret }))
  .on(totpEnabled, ({ pendingSecret: secret, ...state }, { data: { step, recoveryDigests } }) => ({
    ...state,
    lastStep: step,
    totp: secret ? { secret, recoveryDigests } : undefined,
  }))
  .on(totpRemoved, (state) => ({ ...state, totp: undefined }))
  .on(proven, (state, { data: { step = state.lastStep, recoveryDigest } }) => ({
    ...state,
    ...CLEAR,
    lastStep: step,
    totp: state.totp && {
      ...state.totp,
      recoveryDigests: state.totp.recoveryDigests.filter((each) => each !== recoveryDigest),
    },
  }))
  .on(failed, (state, { data: { lockedUntil } }) => ({
    ...state,
    lockedUntil,
    failures: lockedUntil ? 0 : state.failures + 1,
  }))
  .on(unlocked, (state) => ({ ...state, ...CLEAR }))
  .on(linked, (state, { data }) => ({ ...state, links: [...without(state.links, data.organizationId), data] }))
  .on(unlinked, (state, { data }) => ({ ...state, links: without(state.links, data.organizationId) }))
  .startsWith(identified, ({ personal }, state = NONE) => ({ ...state, outsideIdentity: personal }));

export type CredentialDecision = Decision<EventOf<typeof credential>>;

export const isLocked = ({ lockedUntil }: Credential, now: string) => lockedUntil !== undefined && lockedUntil > now;

export const minutesAfter = (now: string, minutes: number) =>
  new Date(Date.parse(now) + minutes * 60_000).toISOString();

export function fail(
  state: Credential,
  lockout: { attempts: number; minutes: number },
  now: string,
): CredentialDecision {
  return [failed(state.failures + 1 >= lockout.attempts ? { lockedUntil: minutesAfter(now, lockout.minutes) } : {})];
}

export interface Choice {
  readonly userId: string;
  readonly purpose: PasswordLink['purpose'];
  readonly digest: string;
  readonly hash: string;
}

/** A link works once, and only the latest does. */
export function choosePassword(
  state: Credential = NONE,
  { userId, purpose, digest, hash }: Choice,
  now: string,
): CredentialDecision {
  const link = state.passwordLink;
  if (link?.purpose !== purpose || link.digest !== digest || link.expiresAt <= now) return refuse('LINK_NOT_VALID');
  return [passwordSet({ isOwn: true, isReset: true }, { subjectId: userId, details: { hash } })];
}
