import { aggregate, internal, Refusal, refuse, type Work } from '@hearth/platform';
import type { Auth } from './auth.ts';
import type { HttpRequest } from './request.ts';

interface Settings {
  readonly name: string;
  readonly origin: string;
  readonly authType: Auth['type'];
}

export interface ApiConnection extends Settings {
  readonly isActive: boolean;
  readonly auth?: Auth;
}

export const connectionSaved = internal('fw_api_connection_saved').of<Settings>().withPersonal<{ auth: Auth }>();
export const connectionRemoved = internal('fw_api_connection_removed').of<object>();

export const apiConnection = aggregate<ApiConnection>('api_connection', { notFound: 'API_CONNECTION_NOT_FOUND' })
  .startsWith(connectionSaved, ({ data, personal }) => ({ ...data, ...personal, isActive: true }))
  .on(connectionRemoved, (state) => ({ ...state, auth: undefined, isActive: false }));

/** Checked at each call and against the filled address, as the connection may have changed since the step was saved. */
export async function credentialsFor({ load }: Work, { connection_id, url }: HttpRequest): Promise<Auth> {
  if (!connection_id) return { type: 'none' };
  const { origin, auth } = await load(apiConnection, connection_id);
  if (!auth) throw refuse('API_CONNECTION_NOT_FOUND');
  if (URL.parse(url)?.origin === origin) return auth;
  throw new Refusal('TARGET_NOT_ALLOWED', { field: 'url' }, "A connection's credentials go only to its own origin.");
}
