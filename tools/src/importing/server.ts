import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { Fault } from '@hearth/platform';
import { ApiClient, ApiError } from '@hearth/platform/runtime';
import { organizationNamed, signInLocally } from '../stack/accounts.ts';
import { StackDirectory } from '../stack/directory.ts';

export interface Place {
  readonly url?: string;
  readonly dir: string;
  readonly org: string;
}

const UPLOAD_TIMEOUT_MS = 300_000;

async function signInAt({ url, dir, org }: Place): Promise<ApiClient> {
  if (!url) {
    const { addresses, secrets } = new StackDirectory(dir);
    return signInLocally(addresses.url, secrets, organizationNamed(org), 'org_admin');
  }
  if (!process.env.HEARTH_TOKEN) throw new Fault(`Set HEARTH_TOKEN to an API key of the organization at ${url}.`);
  return new ApiClient(url.replace(/\/+$/, ''), process.env.HEARTH_TOKEN);
}

/** The sync service, as a member of one organization reaches it. */
export class SyncServer {
  readonly #place: Place;
  #client: ApiClient | undefined;

  constructor(place: Place) {
    this.#place = place;
  }

  async #signedIn(): Promise<ApiClient> {
    return (this.#client ??= await signInAt(this.#place));
  }

  /** Signs in again if the token has run out, as a long import outlasts it. */
  async get<Body>(path: string): Promise<Body> {
    const attempt = async () => (await this.#signedIn()).get<Body>(`/sync${path}`);
    return attempt().catch((error: unknown) => {
      if (!(error instanceof ApiError && error.details.reason === 'expired')) throw error;
      this.#client = undefined;
      return attempt();
    });
  }

  /** Sends a file. The answer is one JSON value on each line, and is never held whole. */
  async *send<Line>(path: string, file: Blob): AsyncGenerator<Line> {
    const { origin, token } = await this.#signedIn();
    const response = await fetch(`${origin}/api/v1/sync${path}`, {
      method: 'POST',
      headers: { authorization: `Bearer ${token}`, 'content-type': 'application/octet-stream' },
      body: file,
      signal: AbortSignal.timeout(UPLOAD_TIMEOUT_MS),
    }).catch((cause: unknown) => Promise.reject(new Fault(`${origin} does not answer`, { cause })));
    const { status, headers, body } = response;
    if (!response.ok || !body)
      throw new ApiError('The import', { status, headers, body: await response.json().catch(() => undefined) });
    for await (const line of createInterface({ input: Readable.fromWeb(body) })) yield JSON.parse(line);
  }
}
