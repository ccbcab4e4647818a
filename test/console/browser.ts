import { execFile } from 'node:child_process';
import { existsSync, globSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { sharedStack } from '@hearth/platform/testing';
import pg from 'pg';
import { type Browser, chromium } from 'playwright-core';

export const CONSOLE = join(import.meta.dirname, '../../services/console');

const onPath = ['chromium', 'google-chrome', 'chromium-browser'].flatMap((name) =>
  (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)),
);
const usual = [...onPath, '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome'];
const executablePath = (process.env.HEARTH_BROWSER ? [process.env.HEARTH_BROWSER] : usual).find(existsSync);

export const hasBrowser = executablePath !== undefined;

if (!hasBrowser) {
  const remedy = 'Install Chromium or Chrome ("apt-get install chromium"), or set HEARTH_BROWSER to its path.';
  if (process.env.HEARTH_REQUIRE_BROWSER) throw new Error(`The console's tests need a browser. ${remedy}`);
  process.stderr.write(`Skipping the console's browser tests, as there is no browser. ${remedy}\n`);
}

/** Suites run in processes of their own, and take turns through the Postgres that they share. */
export async function oneAtATime(name: string, work: () => Promise<void>): Promise<void> {
  const client = new pg.Client({ connectionString: sharedStack().database_url });
  await client.connect();
  try {
    await client.query('select pg_advisory_lock(hashtext($1))', [name]);
    await work();
  } finally {
    await client.end();
  }
}

async function buildIfStale(): Promise<void> {
  const changedAt = (file: string) => statSync(join(CONSOLE, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = globSync(['{src,build}/**', '*.*', '../../contracts/{generated,src}/**'], { cwd: CONSOLE });
  if (Math.max(...sources.map(changedAt)) < changedAt('bundle/index.html')) return;

  await promisify(execFile)('npm', ['run', 'build'], { cwd: CONSOLE });
}

export const buildConsole = () => oneAtATime('console bundle', buildIfStale);

export async function launchBrowser(): Promise<Browser> {
  const [browser] = await Promise.all([chromium.launch({ executablePath }), buildConsole()]);
  return browser;
}
