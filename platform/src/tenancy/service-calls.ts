import { createHmac } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { Fault } from '../domain/refusal.ts';
import { ApiClient } from '../http/client.ts';
import { type Environment, matching, optionally, url } from '../runtime/settings.ts';

export const serviceKey = matching(
  'HEARTH_SERVICE_KEY',
  'the secret that "hearth deploy secrets" made for this service',
  /^\S{32,256}$/,
);
export const apiUrl = optionally(url('HEARTH_API_URL', /^https?:$/, 'http://gateway:8080'));

/** pf-foundation holds the seed, and so needs no list of services to check a key. */
export const serviceKeyOf = (seed: string, core: string) =>
  createHmac('sha256', seed).update(`service ${core}`).digest('hex');

export const SERVICE_TOKEN_SECONDS = 300;

/** How one service calls another: through the gateway, with a token for one organization. */
export class ServiceCalls {
  readonly #core: string;
  readonly #environment: Environment;
  readonly #tokens = new LRUCache<string, string>({ max: 5000, ttl: (SERVICE_TOKEN_SECONDS - 60) * 1000 });

  constructor(core: string, environment: Environment) {
    this.#core = core;
    this.#environment = environment;
  }

  withToken(token: string | undefined, correlationId: string, signal?: AbortSignal): ApiClient {
    const origin = apiUrl.read(this.#environment);
    if (!origin) throw new Fault('HEARTH_API_URL is not set, so this service cannot call another');
    return new ApiClient(new URL(origin).origin, token, { headers: { 'x-correlation-id': correlationId }, signal });
  }

  /** As this service, or with just the rights that a user has at the moment of each call. */
  async clientFor(
    organizationId: string,
    userId: string | undefined,
    correlationId: string,
    signal?: AbortSignal,
  ): Promise<ApiClient> {
    const name = `${organizationId} ${userId}`;
    // A user's token ends when they are signed out everywhere, so it is never kept.
    let token = userId ? undefined : this.#tokens.get(name);
    if (!token) {
      const request = {
        service: this.#core,
        key: serviceKey.read(this.#environment),
        organization: organizationId,
        on_behalf_of: userId,
      };
      ({ access_token: token } = await this.withToken(undefined, correlationId, signal).post<{ access_token: string }>(
        '/pf/service-sessions',
        request,
      ));
      if (!userId) this.#tokens.set(name, token);
    }
    return this.withToken(token, correlationId, signal);
  }
}
