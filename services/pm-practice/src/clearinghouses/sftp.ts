import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { CallFailed, Fault, type JobContext } from '@hearth/platform';
import Client from 'ssh2-sftp-client';
import type { Clearinghouse } from './clearinghouse.ts';

/** Well within a job's time, so that a failure can still be recorded. */
const SESSION_MS = 15_000;

/** Its code is safe to store and to publish, which a server's own words are not. */
export class TransferFailed extends Fault {
  readonly code: string;

  constructor(code: string) {
    super(`A transfer failed: ${code}`);
    this.code = code;
  }
}

/** As OpenSSH prints it. */
const fingerprintOf = (key: Buffer) => `SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;

const quiet = () => undefined;

/** Rejects only with `TransferFailed`. The credentials go only to a server that has shown the expected key. */
export async function withSftp<Result>(
  { outside }: Pick<JobContext, 'outside'>,
  { host, port, username, credentials, host_key_fingerprint }: Clearinghouse,
  use: (client: Client) => Promise<Result>,
): Promise<Result> {
  const signal = AbortSignal.timeout(SESSION_MS);
  const sock = await outside.connect(host, port, signal).catch((error: unknown) => {
    throw new TransferFailed(error instanceof CallFailed ? error.code : 'CONNECTION_FAILED');
  });
  const client = new Client('hearth', { error: quiet, end: quiet, close: quiet });
  let failure = 'CONNECTION_FAILED';
  function hostVerifier(key: Buffer): boolean {
    const isExpected = fingerprintOf(key) === host_key_fingerprint;
    failure = isExpected ? 'AUTH_FAILED' : 'HOST_KEY_MISMATCH';
    return isExpected;
  }
  async function session(): Promise<Result> {
    await client.connect({
      sock,
      username,
      password: credentials?.password,
      privateKey: credentials?.private_key,
      hostVerifier,
    });
    failure = 'TRANSFER_FAILED';
    const result = await use(client);
    await client.end().catch(quiet);
    return result;
  }
  const { promise: timeUp, reject } = Promise.withResolvers<never>();
  signal.addEventListener('abort', reject);
  try {
    return await Promise.race([session(), timeUp]);
  } catch {
    throw new TransferFailed(signal.aborted ? 'TIMEOUT' : failure);
  } finally {
    signal.removeEventListener('abort', reject);
    sock.destroy();
  }
}

/** Under another name first, so that nobody picks up half a file. One that is there already is left alone. */
export async function deliver(
  client: Client,
  folder: string,
  { name, content }: { name: string; content: string },
): Promise<void> {
  const [path, partial] = [posix.join(folder, name), posix.join(folder, `.${name}.part`)];
  if (await client.exists(path)) return;
  await client.put(Buffer.from(content), partial);
  await client.rename(partial, path);
}

/** Reads at most one byte more than `maxBytes`, whatever size the server gave. */
export async function fetchFile(client: Client, folder: string, name: string, maxBytes: number): Promise<Buffer> {
  return Buffer.concat(await client.createReadStream(posix.join(folder, name), { start: 0, end: maxBytes }).toArray());
}
