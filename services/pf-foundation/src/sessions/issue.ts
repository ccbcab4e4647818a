import { createHmac, randomBytes } from 'node:crypto';
import { Id, Instant, Shape } from '@hearth/contracts';
import { moduleSetting, type SignIn, type Surroundings, settingOf, type Work, wholeNumber } from '@hearth/platform';
import { Type } from 'typebox';
import { minutesAfter } from '../credentials/credential.ts';
import type { User } from '../users/user.ts';
import { opened, type Session, session } from './session.ts';

export const tokenLifetime = wholeNumber('HEARTH_TOKEN_LIFETIME_SECONDS', 60, 86_400, 3600);

export const sessionHours = moduleSetting({
  key: 'pf.session_hours',
  description: 'How long after signing in a user must sign in again',
  default: 12,
  minimum: 1,
  maximum: 720,
});

export const tokenFields = {
  access_token: Type.String(),
  token_type: Type.Literal('Bearer'),
  expires_in: Type.Integer(),
};

export const SessionResponse = Shape({
  ...tokenFields,
  refresh_token: Type.String(),
  session_expires_at: Instant,
  organization_id: Id,
  user_id: Id,
});

export interface Opened {
  readonly organizationId: string;
  readonly session: Session;
  readonly accessVersion: number;
}

/** A session that comes of another does not outlast it. */
export async function openSession(
  work: Work,
  account: User,
  how: Omit<SignIn, 'id'>,
  notAfter?: string,
): Promise<Opened> {
  const own = minutesAfter(work.now, 60 * (await settingOf(work, sessionHours)));
  const { id: userId, accessVersion } = account;
  const opening = {
    method: how.method,
    has_code: how.has_code,
    userId,
    accessVersion,
    expiresAt: notAfter && notAfter < own ? notAfter : own,
  };
  const details = { seed: randomBytes(32).toString('base64') };
  const { state } = await work.append(session, work.newId(), opened(opening, { subjectId: userId, details }));
  return { organizationId: work.organizationId, session: state, accessVersion };
}

export const refreshTokenOf = (organizationId: string, { id, seed = '' }: Session, generation: number) =>
  `hr.${organizationId}.${id}.${generation}.${createHmac('sha256', seed).update(String(generation)).digest('base64url')}`;

export function tokensFor(
  { tokens, setting, now }: Surroundings,
  { organizationId, session: state, accessVersion }: Opened,
) {
  const { id, method, has_code, userId, expiresAt } = state;
  const expires_in = Math.min(setting(tokenLifetime), Math.ceil((Date.parse(expiresAt) - Date.parse(now())) / 1000));
  const claims = {
    kind: 'member',
    sub: userId,
    organization_id: organizationId,
    access_version: accessVersion,
  } as const;
  return {
    access_token: tokens.sign({ ...claims, session: { id, method, has_code } }, expires_in),
    token_type: 'Bearer' as const,
    expires_in,
    refresh_token: refreshTokenOf(organizationId, state, state.generation),
    session_expires_at: expiresAt,
    organization_id: organizationId,
    user_id: userId,
  };
}
