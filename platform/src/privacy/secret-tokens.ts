import { createHash, randomBytes } from 'node:crypto';
import { parse, stringify } from 'uuid';

/** A secret that says which record can check it, so that checking needs no table across organizations. */
export interface SecretToken {
  readonly organizationId: string;
  readonly id: string;
  /** What is stored. The secret is random, so a fast hash is enough. */
  readonly digest: string;
  readonly issuedAtMs: number;
}

export const digestOf = (text: string | Buffer): string => createHash('sha256').update(text).digest('hex');

export function issueToken(prefix: string, organizationId: string, id: string): { token: string; digest: string } {
  const time = Buffer.alloc(6);
  time.writeUIntBE(Date.now(), 0, 6);
  const token = `${prefix}_${Buffer.concat([parse(organizationId), parse(id), time, randomBytes(28)]).toString('base64url')}`;
  return { token, digest: digestOf(token) };
}

/** Nothing, unless it has the form. Only comparing its digest with the stored one shows that it is genuine. */
export function readToken(prefix: string, token: string): SecretToken | undefined {
  const [, given, text = ''] = /^([a-z]+)_([\w-]{88})$/.exec(token) ?? [];
  if (given !== prefix) return undefined;
  const bytes = Buffer.from(text, 'base64url');
  try {
    return {
      organizationId: stringify(bytes),
      id: stringify(bytes, 16),
      digest: digestOf(token),
      issuedAtMs: bytes.readUIntBE(32, 6),
    };
  } catch {
    return undefined;
  }
}
