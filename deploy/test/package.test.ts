import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ApiClient } from '@hearth/platform/runtime';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../test/support/cli.ts';
import { repository, run } from './support/programs.ts';

// A user's shell: without what "npm run" adds, such as this checkout's Node and its place as the project.
const env = {
  ...Object.fromEntries(
    Object.keys(process.env)
      .filter((name) => /^(npm_|NODE_ENV$|NODE$|DATABASE_URL|KAFKA_)/.test(name) && !/registry|proxy|cafile/.test(name))
      .map((name) => [name, undefined]),
  ),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.includes('node_modules'))
    .join(':'),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

async function packed(folder) {
  await run('npm', ['pack', '--pack-destination', folder], repository, env);
  return `./hearth-${(await run('npm', ['pkg', 'get', 'version'], repository, env)).trim().replaceAll('"', '')}.tgz`;
}

/** What is committed, and not what is in the working tree. */
const committed = async () => `git+file://${repository}#${(await run('git', ['rev-parse', 'HEAD'])).trim()}`;

test.each([
  ['npm pack', packed, ['--processes']],
  ['git', committed, []],
])(
  'installed from %s, hearth up --demo runs in an empty folder',
  async (_from, source, flags) => {
    const folder = scratchFolder();
    onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
    writeFileSync(join(folder, 'package.json'), '{}');
    await run('npm', ['install', await source(folder)], folder, env);

    const hearth = join(folder, 'node_modules/.bin/hearth');
    const up = spawn(hearth, ['up', '--demo', '--port', '0', '--json', ...flags], {
      cwd: folder,
      env: { ...process.env, ...env },
    });
    let errors = '';
    up.stderr.on('data', (chunk) => (errors += chunk));
    const ended = once(up, 'close');
    try {
      const [ready] = await Promise.race([once(up.stdout, 'data'), ended.then(() => expect.unreachable(errors))]);
      const api = new ApiClient(JSON.parse(ready).url, (await run('npx', ['hearth', 'token'], folder, env)).trim());
      expect((await api.get('/rh/residences')).residences).not.toHaveLength(0);
      expect((await api.get('/fa/reports/trial-balance')).total_debit).toBeGreaterThan(0);
    } finally {
      up.kill('SIGINT');
      await ended;
    }
    expect(up.exitCode).toBe(0);
  },
  1_200_000,
);
