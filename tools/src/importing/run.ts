import { openAsBlob, statSync, writeFileSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import { type ErrorBody, MAX_IMPORT_BYTES } from '@hearth/contracts';
import { Fault } from '@hearth/platform';
import { ApiError, pause } from '@hearth/platform/runtime';
import { Presets, SingleBar } from 'cli-progress';
import { progress } from '../output.ts';
import { type Problem, Report } from './report.ts';
import { type Place, SyncServer } from './server.ts';

const MAX_SILENCE_MS = 120_000;

interface Options extends Place {
  readonly dryRun?: boolean;
  readonly json?: boolean;
  readonly rejected?: string;
  readonly columns?: [string, string][];
}

interface Line extends Partial<ErrorBody> {
  readonly values?: object;
  readonly problem?: Problem;
  readonly end?: { readonly warnings: string[]; readonly obstacle?: Problem };
}

interface Import {
  readonly import_id: string;
  readonly status: string;
  readonly row_count: number;
  readonly created_count: number;
  readonly skipped_count: number;
  readonly rejected_count: number;
  readonly warnings: string[];
  readonly failure?: string;
  readonly finished_at?: string;
}

function fileAt(path: string): Promise<Blob> {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) throw new Fault(`There is no file at ${path}.`);
  if (stats.size > MAX_IMPORT_BYTES)
    throw new Fault(`${path} is larger than ${MAX_IMPORT_BYTES / 2 ** 20} MiB. Split it.`);
  return openAsBlob(path);
}

function queryOf(kind: string, path: string, options: Options): string {
  const {
    url: _url,
    dir: _dir,
    org: _org,
    dryRun: _dry,
    json: _json,
    rejected: _rejected,
    columns = [],
    ...given
  } = options;
  const file_name =
    basename(path)
      .replace(/\p{Cc}/gu, '?')
      .slice(0, 255)
      .trim() || 'file';
  const query = new URLSearchParams({ kind, file_name, columns: JSON.stringify(Object.fromEntries(columns)) });
  for (const [name, value] of Object.entries(given))
    query.set(
      name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
      String(value),
    );
  return query.toString();
}

/** Has the server read the whole file. Resolves to the warnings. */
async function check(lines: AsyncIterable<Line>, report: Report, keepsProblems: boolean): Promise<string[]> {
  for await (const { values, problem, error, end } of lines) {
    if (values) await report.addRow(values);
    if (problem && keepsProblems) report.addProblem(problem);
    if (error) throw new Fault(error.message);
    if (end) return [...end.warnings, ...(end.obstacle ? [`It cannot be imported yet. ${end.obstacle.message}`] : [])];
  }
  throw new Fault('The answer was cut short. Try again.');
}

async function follow(server: SyncServer, started: Import): Promise<Import> {
  const bar = new SingleBar(
    { format: '{bar} {value}/{total} rows', barsize: 30, noTTYOutput: true, notTTYSchedule: 5000 },
    Presets.shades_classic,
  );
  let [state, heardAt] = [started, Date.now()];
  try {
    for (let waitMs = 50; !state.finished_at; waitMs = Math.min(1000, waitMs * 2)) {
      await pause(waitMs);
      try {
        [state, heardAt] = [await server.get<Import>(`/imports/${started.import_id}`), Date.now()];
      } catch (error) {
        // The import outlives a restart of the service.
        if ((error instanceof ApiError && error.status < 429) || Date.now() - heardAt > MAX_SILENCE_MS) throw error;
      }
      const done = state.created_count + state.skipped_count + state.rejected_count;
      if (bar.isActive) bar.update(done);
      else if (waitMs === 1000) {
        progress('Ctrl-C leaves it running. The same command follows it again.');
        bar.start(state.row_count, done);
      }
    }
  } finally {
    bar.stop();
  }
  return state;
}

async function fetchRejected(server: SyncServer, { import_id }: Import, path: string, report: Report): Promise<void> {
  writeFileSync(path, await server.get<Buffer>(`/imports/${import_id}/rejected-rows`), { mode: 0o600 });
  for (let page = 1, isLast = false; !isLast; page++) {
    const { problems } = await server.get<{ problems: Problem[] }>(
      `/imports/${import_id}/problems?page_size=100&page=${page}`,
    );
    for (const problem of problems) report.addProblem(problem);
    isLast = problems.length < 100;
  }
}

async function bringIn(kind: string, path: string, options: Options, report: Report): Promise<void> {
  const [server, file, query] = [new SyncServer(options), await fileAt(path), queryOf(kind, path, options)];
  if (options.dryRun) {
    const warnings = await check(server.send<Line>(`/import-checks?${query}`, file), report, true);
    const rejected = new Set(report.errors.map(({ row }) => row)).size;
    return report.end(
      warnings,
      `${report.rowCount} rows were understood, and ${rejected} would be rejected. Nothing was stored.`,
    );
  }
  if (options.json) await check(server.send<Line>(`/import-checks?${query}`, file), report, false);
  const [started] = await Array.fromAsync(server.send<Import>(`/imports?${query}`, file));
  if (!started) throw new Fault('The answer was cut short. Try again.');
  const state = await follow(server, started);
  const { import_id, status, created_count, skipped_count, rejected_count } = state;
  const rejected_file =
    rejected_count > 0 ? (options.rejected ?? join(parse(path).dir, `${parse(path).name}.rejected.csv`)) : undefined;
  if (rejected_file) await fetchRejected(server, state, rejected_file, report);
  if (status !== 'completed')
    report.addProblem({ code: 'IMPORT_STOPPED', message: state.failure ?? 'The import was cancelled.' });
  const mend = rejected_file ? ` Mend them in ${rejected_file}, and import that.` : '';
  return report.end(
    state.warnings,
    `${created_count} rows were added, ${skipped_count} had been before, and ${rejected_count} were rejected.${mend}`,
    {
      import_id,
      status,
      created_count,
      skipped_count,
      rejected_count,
      rejected_file,
    },
  );
}

export async function runImport(kind: string, path: string, options: Options): Promise<void> {
  const report = new Report(options.json);
  try {
    await bringIn(kind, path, options, report);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const { row, column } = error instanceof ApiError ? error.details : {};
    report.addProblem({
      row: typeof row === 'number' ? row : undefined,
      column: typeof column === 'string' ? column : undefined,
      ...(error instanceof ApiError
        ? { code: error.code, message: error.reason }
        : { code: 'IMPORT_STOPPED', message: error.message }),
    });
    report.end([], 'The import did not go through.');
  }
}
