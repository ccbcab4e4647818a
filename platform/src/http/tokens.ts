import { createHash, createPublicKey, type KeyObject } from 'node:crypto';
import fastifyJwt, { type JWT } from '@fastify/jwt';
import { isRecord, isUuid } from '@hearth/contracts';
import type { FastifyInstance } from 'fastify';
import { Fault, Refusal } from '../domain/refusal.ts';

/** How a user proved who they are. */
export interface SignIn {
  readonly id: string;
  readonly method: 'password' | 'sso';
  readonly has_code: boolean;
}

export interface MemberClaims {
  readonly kind: 'member';
  readonly sub: string;
  readonly organization_id: string;
  readonly access_version: number;
  readonly session?: SignIn;
  /** The sync service is working through an import or a run of theirs. */
  readonly is_bulk?: boolean;
}

export type Claims =
  | MemberClaims
  | { readonly kind: 'operator'; readonly sub: string; readonly name: string }
  | { readonly kind: 'service'; readonly sub: string; readonly service: string; readonly organization_id: string };

export interface Tokens {
  /** Throws UNAUTHORIZED for anything but a current token signed with one of our keys. */
  verify(authorization: string | undefined): Claims;
  sign(claims: Claims, lifetimeSeconds: number): string;
  readonly jwks: { readonly keys: Record<string, unknown>[] };
}

const ISSUER = 'hearth';
const AUDIENCE = 'hearth-api';

function jwkOf(key: KeyObject) {
  const { crv, kty, x, y } = key.export({ format: 'jwk' });
  // The thumbprint of RFC 7638.
  const kid = createHash('sha256').update(JSON.stringify({ crv, kty, x, y })).digest('base64url');
  return { kty, crv, x, y, kid, alg: 'ES256', use: 'sig' };
}

export const bearerOf = (authorization: string | undefined) => /^Bearer +(\S+)$/i.exec(authorization ?? '')?.[1];

export const unauthorized = (reason: string) => new Refusal('UNAUTHORIZED', { field: 'authorization', reason });

/** Several keys verify, so that the signing key can be replaced while older tokens run out. */
export async function registerTokens(
  app: FastifyInstance,
  verifying: readonly KeyObject[],
  signing?: KeyObject,
): Promise<Tokens> {
  const signingKid = signing && jwkOf(createPublicKey(signing)).kid;
  const byKid = new Map<string, JWT>();
  for (const key of verifying) {
    const { kid } = jwkOf(key);
    const secret = {
      public: key.export({ format: 'pem', type: 'spki' }),
      private: kid === signingKid ? signing?.export({ format: 'pem', type: 'pkcs8' }) : undefined,
    };
    await app.register(async (scope) => {
      await scope.register(fastifyJwt, {
        secret,
        decoratorName: `claims_${byKid.size}`,
        decode: { complete: true },
        sign: { algorithm: 'ES256', kid, iss: ISSUER, aud: AUDIENCE },
        verify: {
          algorithms: ['ES256'],
          allowedIss: ISSUER,
          allowedAud: AUDIENCE,
          requiredClaims: ['iss', 'aud', 'exp'],
          cache: 5000,
        },
      });
      byKid.set(kid, scope.jwt);
    });
  }
  const signer = signingKid ? byKid.get(signingKid) : undefined;
  if (signing && !signer)
    throw new Fault('HEARTH_JWT_PUBLIC_KEYS must hold the public half of HEARTH_JWT_PRIVATE_KEY.');
  const [anyVerifier] = byKid.values();

  return {
    jwks: { keys: verifying.map(jwkOf) },
    sign(claims, lifetimeSeconds) {
      if (!signer) throw new Fault('Only a service whose features list the signingKey setting can issue tokens');
      return signer.sign({ ...claims, exp: Math.floor(Date.now() / 1000) + lifetimeSeconds });
    },
    verify(authorization) {
      const token = bearerOf(authorization);
      if (!token) throw unauthorized('missing');
      let payload: unknown;
      try {
        const kid = anyVerifier?.decode<{ header: { kid?: string } }>(token)?.header.kid;
        payload = byKid.get(kid ?? '')?.verify(token);
      } catch (error) {
        throw unauthorized(isRecord(error) && error.code === 'FAST_JWT_EXPIRED' ? 'expired' : 'invalid');
      }
      if (!isClaims(payload)) throw unauthorized('invalid');
      return payload;
    },
  };
}

function isClaims(payload: unknown): payload is Claims {
  const isId = (value: unknown) => typeof value === 'string' && isUuid(value);
  if (!isRecord(payload) || !isId(payload.sub)) return false;
  if (payload.kind === 'operator') return typeof payload.name === 'string' && payload.name !== '';
  if (payload.kind === 'service') return typeof payload.service === 'string' && isId(payload.organization_id);
  return payload.kind === 'member' && isId(payload.organization_id) && Number.isInteger(payload.access_version);
}
