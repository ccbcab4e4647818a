import { randomBytes } from 'node:crypto';
import { digestOf } from '@hearth/platform';
import { Secret, TOTP } from 'otpauth';
import type { Credential } from './credential.ts';

const RECOVERY_CODES = 10;

export const newSecret = () => new Secret({ size: 20 }).base32;

export const uriOf = (secret: string, organization: string, email: string) =>
  new TOTP({ issuer: `Hearth ${organization}`, label: email, secret }).toString();

const asTyped = (code: string) => code.replace(/[\s-]/g, '').toLowerCase();

/** The time step that a code belongs to, allowing for a clock that is one step off. */
export function stepOf(secret: string, code: string, now: string): number | undefined {
  const [totp, timestamp] = [new TOTP({ secret }), Date.parse(now)];
  const delta = /^\d{6}$/.test(asTyped(code)) ? totp.validate({ token: asTyped(code), timestamp, window: 1 }) : null;
  return delta === null ? undefined : totp.counter({ timestamp }) + delta;
}

export function newRecoveryCodes(): { codes: string[]; digests: string[] } {
  const codes = Array.from({ length: RECOVERY_CODES }, () =>
    randomBytes(10)
      .toString('hex')
      .replace(/.{5}(?!$)/g, '$&-'),
  );
  return { codes, digests: codes.map((code) => digestOf(asTyped(code))) };
}

/** What a code from the app, or a recovery code, uses up. Nothing, if it is neither or has been used. */
export function redeem(
  { totp, lastStep = 0 }: Credential,
  code: string,
  now: string,
): { step?: number; recoveryDigest?: string } | undefined {
  const recoveryDigest = digestOf(asTyped(code));
  if (totp?.recoveryDigests.includes(recoveryDigest)) return { recoveryDigest };
  const step = totp && stepOf(totp.secret, code, now);
  return step !== undefined && step > lastStep ? { step } : undefined;
}
