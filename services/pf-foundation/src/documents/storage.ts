import { createSecretKey, randomBytes } from 'node:crypto';
import { mkdir, open, readFile, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  decrypt,
  digestOf,
  encrypt,
  Fault,
  Outage,
  optionally,
  refuse,
  type Surroundings,
  setting,
} from '@hearth/platform';
import { AwsClient } from 'aws4fetch';

interface Storage {
  put(path: string, bytes: Buffer): Promise<unknown>;
  get(path: string): Promise<Buffer>;
  /** Succeeds if it is already gone. */
  remove(path: string): Promise<unknown>;
}

function onDisk(root: string): Storage {
  async function flushed(path: string, bytes?: Buffer): Promise<void> {
    await using file = await open(path, bytes ? 'wx' : 'r', 0o600);
    if (bytes) await file.writeFile(bytes);
    await file.sync();
  }
  return {
    async put(path, bytes) {
      const file = join(root, path);
      await mkdir(dirname(file), { recursive: true, mode: 0o700 });
      // The file and its name are on the disk before the event that points to them is.
      await flushed(file, bytes);
      await Promise.all([flushed(dirname(file)), flushed(root)]);
    },
    get: (path) => readFile(join(root, path)),
    remove: (path) => rm(join(root, path), { force: true }),
  };
}

function inBucket({ username, password, origin, pathname, searchParams }: URL): Storage {
  const credentials = { accessKeyId: decodeURIComponent(username), secretAccessKey: decodeURIComponent(password) };
  const client = new AwsClient({
    ...credentials,
    service: 's3',
    region: searchParams.get('region') ?? 'us-east-1',
    retries: 2,
  });
  async function call(method: string, path: string, body?: Buffer): Promise<Buffer> {
    const request = {
      method,
      body,
      headers: { 'x-amz-content-sha256': digestOf(body ?? '') },
      signal: AbortSignal.timeout(20_000),
    };
    const response = await client
      .fetch(`${origin}${pathname.replace(/\/$/, '')}/${path}`, request)
      .catch((cause: unknown) => {
        throw new Outage('The document store does not answer', { cause });
      });
    const bytes = Buffer.from(await response.arrayBuffer());
    if (response.ok || (method === 'DELETE' && response.status === 404)) return bytes;
    throw new (response.status >= 500 ? Outage : Fault)(
      `The document store answered ${method} with ${response.status}`,
    );
  }
  return {
    put: (path, bytes) => call('PUT', path, bytes),
    get: (path) => call('GET', path),
    remove: (path) => call('DELETE', path),
  };
}

export const storage = optionally(
  setting(
    'HEARTH_DOCUMENTS_URL',
    'file:///a/folder, or https://KEY:SECRET@host/bucket?region=REGION for an S3-compatible store',
    (text) => {
      const url = new URL(text);
      if (url.protocol === 'file:') return onDisk(fileURLToPath(url));
      return /^https?:$/.test(url.protocol) && url.username && url.password ? inBucket(url) : undefined;
    },
  ),
);

/** A stored file. Its key is kept in an event's personal part, so the store sees only ciphertext, and an erasure reaches it. */
export interface Blob {
  readonly blobId: string;
  readonly sha256: string;
  readonly size: number;
}

export function filesOf({ setting: read }: Pick<Surroundings, 'setting'>, organizationId: string) {
  const store = read(storage);
  if (!store) throw refuse('STORAGE_NOT_CONFIGURED');
  const pathOf = (blobId: string) => `${organizationId}/${blobId}`;
  return {
    async put(bytes: Buffer): Promise<{ blob: Blob; key: string }> {
      const [blobId, key] = [crypto.randomUUID(), randomBytes(32)];
      await store.put(pathOf(blobId), encrypt(createSecretKey(key), bytes, blobId));
      return { blob: { blobId, sha256: digestOf(bytes), size: bytes.length }, key: key.toString('base64') };
    },
    /** Nothing, if what is stored is not what was put there. */
    async get({ blobId, sha256 }: Blob, key: string): Promise<Buffer | undefined> {
      const sealed = await store.get(pathOf(blobId));
      try {
        const bytes = decrypt(createSecretKey(key, 'base64'), sealed, blobId);
        return digestOf(bytes) === sha256 ? bytes : undefined;
      } catch {
        return undefined;
      }
    },
    remove: (blobId: string) => store.remove(pathOf(blobId)),
  };
}
