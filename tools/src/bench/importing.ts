import { pause } from '@hearth/platform/runtime';
import { organizationNamed, signInLocally } from '../stack/accounts.ts';
import { StackDirectory } from '../stack/directory.ts';
import { livePid } from '../stack/processes.ts';
import { startStack } from '../stack/stack.ts';
import { Bench, type Servers } from './bench.ts';
import { type Figures, times, verify } from './measuring.ts';
import { peakMegabytesOf } from './processes.ts';

const ROWS = 100_000;

interface Import {
  readonly import_id: string;
  readonly created_count: number;
  readonly finished_at?: string;
}

const residents = (count: number) =>
  Buffer.from(
    [
      'First name,Last name,Date of birth,E-mail,Phone',
      ...times(
        count,
        (row) =>
          `Zoë,Number ${row},${(row % 12) + 1}/${(row % 28) + 1}/${1950 + (row % 50)},zoe.${row}@bench.example,(602) 555-${1000 + (row % 9000)}`,
      ),
    ].join('\r\n'),
  );

/** A file of residents, and one a tenth as long, from upload to the last record, with each service in a process of its own. */
export async function importing(servers: Servers): Promise<Figures> {
  await using bench = await Bench.open(servers);
  const directory = new StackDirectory(servers.directory.file('importing'));
  const { addresses } = bench.own(
    await startStack({
      directory,
      port: 0,
      processes: true,
      only: ['rh-housing', 'sync'],
      environment: { ...process.env, DATABASE_URL: bench.url, ...bench.kafka },
      signal: new AbortController().signal,
      progress() {},
    }),
  );

  async function timed(count: number) {
    const api = await signInLocally(
      addresses.url,
      directory.secrets,
      organizationNamed(`import ${count}`),
      'org_admin',
    );
    const [file, startedAt] = [residents(count), performance.now()];
    let state = await api.post<Import>('/sync/imports?kind=residents', file);
    const readSeconds = (performance.now() - startedAt) / 1000;
    while (!state.finished_at) state = await pause(250).then(() => api.get<Import>(`/sync/imports/${state.import_id}`));
    const seconds = (performance.now() - startedAt) / 1000;
    const { total_count } = await api.get<{ total_count: number }>('/rh/residents');
    verify('Rows created, and residents', [state.created_count, total_count], [count, count]);
    return { readSeconds, seconds };
  }
  const rows = bench.scaled(ROWS);
  const [short, long] = [await timed(rows / 10), await timed(rows)];
  return {
    import_rows: rows,
    import_read_seconds: long.readSeconds,
    import_rows_per_second: rows / long.seconds,
    import_growth: long.seconds / short.seconds / 10,
    import_peak_mb: peakMegabytesOf(livePid(directory.pidFile('sync'))),
  };
}
