import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Environment } from '@hearth/platform/runtime';
import type { TestStack } from '@hearth/platform/testing';
import { StackDirectory } from '@hearth/tools';

const HEARTH = fileURLToPath(new URL('../../tools/bin/hearth.js', import.meta.url));

export const scratchFolder = () => mkdtempSync(join(tmpdir(), 'hearth-test-'));

/** Starts the `hearth` command. It stops by itself if the test's process dies. */
export function launch(args: readonly string[], environment: Environment = {}) {
  // A developer's own servers are never used, unless the test names some.
  const env = {
    ...process.env,
    DATABASE_URL: '',
    KAFKA_BROKERS: '',
    KAFKA_PREFIX: '',
    SCHEMA_REGISTRY_URL: '',
    ...environment,
  };
  const child = spawn(process.execPath, [HEARTH, ...args], { env, stdio: ['ignore', 'pipe', 'pipe', 'ipc'] });
  const output = { stdout: '', stderr: '' };
  child.stdout?.on('data', (chunk) => (output.stdout += chunk));
  child.stderr?.on('data', (chunk) => (output.stderr += chunk));
  const ended = once(child, 'close').then(() => ({ status: child.exitCode, ...output }));
  return { child, output, ended };
}

/** Runs the `hearth` command to its end. */
export const hearth = (args: readonly string[], environment?: Environment) => launch(args, environment).ended;

export interface LaunchedStack extends TestStack, ReturnType<typeof launch> {
  readonly stop: () => ReturnType<typeof hearth>;
}

/** Runs `hearth up`, and resolves once it says that it is ready. */
export async function hearthUp(
  dir: string,
  flags: readonly string[] = [],
  environment?: Environment,
): Promise<LaunchedStack> {
  const run = launch(['up', '--dir', dir, '--port', '0', ...flags], {
    HEARTH_TRUSTED_PROXIES: '127.0.0.1',
    HEARTH_OUTBOUND_ALLOW: '127.0.0.1',
    ...environment,
  });
  await new Promise<void>((resolve, reject) => {
    run.child.stdout?.once('data', () => resolve());
    void run.ended.then(({ stderr }) => reject(new Error(`hearth up failed:\n${stderr}`)));
  });
  const { addresses, secrets } = new StackDirectory(dir);
  const stop = () => {
    run.child.kill('SIGINT');
    return run.ended;
  };
  return { ...run, ...addresses, dir, operator_key: secrets.operator_key, stop };
}
