import { existsSync } from 'node:fs';
import { chmod, chown, copyFile, mkdir, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join, relative, resolve } from 'node:path';
import { Fault } from '@hearth/platform';
import { createTask, openDatabase, republish, republishSubject } from '@hearth/platform/runtime';
import pg from 'pg';
import { create, extract } from 'tar';
import { loadServices } from '../services.ts';
import { StackDirectory } from '../stack/directory.ts';
import { installSchema } from '../stack/install.ts';
import { NOBODY, startPostgres } from '../stack/postgres.ts';
import { livePid } from '../stack/processes.ts';

// A backup is Postgres's own files, the documents and the stack's secrets. Kafka is left out: it is refilled from the stores.

const FORMAT = { format: 'hearth-backup', version: 1 };
const DATA = join('postgres', 'data');
/** What Postgres's manual says to leave out of a base backup. The write-ahead log is copied afterwards. */
const LEFT_OUT =
  /^(postmaster\.|(pg_wal|pg_replslot|pg_dynshmem|pg_notify|pg_serial|pg_snapshots|pg_stat_tmp|pg_subtrans)\/[^/]+$(?<!archive_status|summaries))/;

const unlessGone = (error: unknown) =>
  error instanceof Error && 'code' in error && error.code === 'ENOENT' ? undefined : Promise.reject(error);

/** Files change and vanish meanwhile; the write-ahead log puts that right on recovery. */
async function copyTree(from: string, to: string, isWanted: (path: string) => boolean, root = from): Promise<void> {
  await mkdir(to, { recursive: true, mode: 0o700 });
  for (const entry of (await readdir(from, { withFileTypes: true }).catch(unlessGone)) ?? []) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (!isWanted(relative(root, source))) continue;
    await (entry.isDirectory() ? copyTree(source, target, isWanted, root) : copyFile(source, target).catch(unlessGone));
  }
}

/** Works while the stack runs, and holds up nothing. */
export async function backUp(directory: StackDirectory, file: string): Promise<void> {
  if (!existsSync(directory.file(DATA)))
    throw new Fault(`${directory.path} holds no Postgres of its own. Back up an outside server with its own tools.`);
  if (existsSync(file)) throw new Fault(`${file} exists. Choose another name.`);
  await using steps = new AsyncDisposableStack();
  const isRunning = livePid(directory.pidFile('hearth')) !== undefined;
  if (!isRunning) steps.defer(directory.claim());
  const url = isRunning
    ? directory.addresses.database_url
    : steps.adopt(await startPostgres(directory), (server) => server.stop()).url;

  const stage = directory.file('run', `backup-${process.pid}`);
  steps.defer(() => rm(stage, { recursive: true, force: true }));
  const client = steps.adopt(new pg.Client({ connectionString: url }), (each) => each.end());
  await client.connect();
  // The slot keeps the log from being recycled until we have copied it.
  await client.query('select pg_create_physical_replication_slot($1, true, true)', [`backup_${process.pid}`]);
  await client.query("select pg_backup_start('hearth', true)");
  await copyTree(directory.file(DATA), join(stage, DATA), (path) => !LEFT_OUT.test(path));
  const { rows } = await client.query<{ labelfile: string }>('select labelfile from pg_backup_stop(false)');
  await writeFile(join(stage, DATA, 'backup_label'), rows[0]?.labelfile ?? '');
  await copyTree(directory.file(DATA, 'pg_wal'), join(stage, DATA, 'pg_wal'), (path) => /^[0-9A-F]{24}$/.test(path));
  // After the database, so that every file which that names is here.
  await copyTree(directory.file('documents'), join(stage, 'documents'), () => true);
  for (const name of ['secrets.json', 'demo.json'])
    await copyFile(directory.file(name), join(stage, name)).catch(unlessGone);
  await writeFile(join(stage, 'backup.json'), JSON.stringify({ ...FORMAT, made_at: new Date() }));

  const partial = `${resolve(file)}.partial`;
  steps.defer(() => rm(partial, { force: true }));
  await writeFile(partial, '', { mode: 0o600 }).catch((cause: unknown) =>
    Promise.reject(new Fault(`${file} cannot be written.`, { cause })),
  );
  await create({ file: partial, cwd: stage, gzip: { level: 1 }, portable: true }, await readdir(stage));
  await rename(partial, file);
}

/** Makes a new stack from a backup, and resolves to when that was made. Its topics refill when it is first started. */
export async function restore(file: string, target: StackDirectory): Promise<string> {
  if ((await readdir(target.path).catch(unlessGone))?.length)
    throw new Fault(`${target.path} is not empty. Restore into a new folder with --dir.`);
  const directory = new StackDirectory(`${target.path}.restoring`);
  await rm(directory.path, { recursive: true, force: true });
  await mkdir(directory.path, { recursive: true, mode: 0o700 });
  try {
    const madeAt = await unpack(file, directory);
    await planRefill(directory);
    await rename(directory.path, target.path);
    return madeAt;
  } finally {
    await rm(directory.path, { recursive: true, force: true });
  }
}

async function unpack(file: string, directory: StackDirectory): Promise<string> {
  let manifest: Partial<typeof FORMAT & { made_at: string }>;
  try {
    await extract({
      file,
      cwd: directory.path,
      strict: true,
      preserveOwner: false,
      filter: (_, entry) => 'type' in entry && /^(File|Directory)$/.test(entry.type),
    });
    manifest = JSON.parse(await readFile(directory.file('backup.json'), 'utf8'));
  } catch {
    throw new Fault(`${file} cannot be read, or is not a whole backup from "hearth backup".`);
  }
  if (manifest.format !== FORMAT.format || manifest.version !== FORMAT.version)
    throw new Fault(`${file} is from a later version of Hearth. Restore it with that one.`);
  await chmod(directory.file('postgres'), 0o700);
  await chmod(directory.file(DATA), 0o700);
  await chmod(directory.path, 0o711);
  if (process.getuid?.() === 0) {
    for (const path of await readdir(directory.file('postgres'), { recursive: true }))
      await chown(directory.file('postgres', path), NOBODY, NOBODY);
  }
  return String(manifest.made_at);
}

/** Queued before any service runs, so that each topic gets its past before anything new. */
async function planRefill(directory: StackDirectory): Promise<void> {
  await using steps = new AsyncDisposableStack();
  steps.defer(directory.claim());
  const { url } = steps.adopt(await startPostgres(directory), (server) => server.stop());
  for (const service of await loadServices()) {
    const own = await installSchema(url, service, directory.secrets);
    const { sql } = steps.adopt(openDatabase(own, { name: 'hearth restore', size: 1, scope: 'platform' }), (database) =>
      database.close(),
    );
    // A replay's offsets and a republication's progress mean nothing on new topics.
    await sql(
      "update tasks set status = 'failed', error = 'The stack was restored', progress = '{}' where kind in ('replay', 'republish') and status in ('running', 'cancelling')",
    );
    for (const topic of new Set(service.publishes.map((contract) => contract.topic))) {
      await createTask(sql, republish, republishSubject(topic), { topic, events_per_second: 1_000_000 });
    }
  }
}
