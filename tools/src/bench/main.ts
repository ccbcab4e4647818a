import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { explain } from '@hearth/platform/runtime';
import { Command, Option } from 'commander';
import { jsonOption, print, progress, table } from '../output.ts';
import { StackDirectory } from '../stack/directory.ts';
import { startKafka } from '../stack/kafka/broker.ts';
import { startPostgres } from '../stack/postgres.ts';
import { bedBoard } from './bed-board.ts';
import { commands, contention, streamLength } from './commands.ts';
import { backlog, consumer, delivery } from './consumer.ts';
import { importing } from './importing.ts';
import { trialBalance } from './ledger.ts';
import type { Figures } from './measuring.ts';
import { product } from './product.ts';
import { rebuild } from './rebuild.ts';
import { relay } from './relay.ts';
import { workflows } from './workflows.ts';

// `product` is first, as it measures an idle broker and the others leave it busy for a while.
const scenarios = {
  product,
  'trial-balance': trialBalance,
  'bed-board': bedBoard,
  commands,
  contention,
  'stream-length': streamLength,
  consumer,
  delivery,
  rebuild,
  relay,
  backlog,
  workflows,
  import: importing,
};

const TARGETS: Readonly<Record<string, readonly ['≥' | '≤', number]>> = {
  commands_ratio: ['≥', 3],
  single_command_ratio: ['≤', 1.2],
  relay_ratio: ['≥', 1.2],
  consumer_ratio: ['≥', 4],
  rebuild_ratio: ['≥', 0.4],
  bed_board_p95_ms: ['≤', 100],
  delivery_p95_ms: ['≤', 50],
  trial_balance_ms: ['≤', 500],
  idle_service_mb: ['≤', 200],
  backlog_peak_mb: ['≤', 400],
  import_peak_mb: ['≤', 300],
  idle_cpu_percent: ['≤', 5],
  executions_per_second: ['≥', 500],
  unmatched_event_ratio: ['≤', 1.2],
};

function verdictOn(name: string, value: number): string {
  const [side, bound] = TARGETS[name] ?? (name.endsWith('_growth') ? ['≤', 1.5] : []);
  if (bound === undefined) return '';
  return `${side} ${bound}  ${(side === '≥' ? value >= bound : value <= bound) ? 'met' : 'MISSED'}`;
}

const options = new Command('npm run bench --')
  .description(
    'measure Hearth beside the usual ways, on one Postgres and one broker; leave the machine alone meanwhile',
  )
  .addOption(new Option('--only <scenarios...>').choices(Object.keys(scenarios)))
  .option('--quick', 'a tenth of the work, to see that it runs; the figures mean little')
  .addOption(jsonOption())
  .parse()
  .opts<{ only?: string[]; quick?: boolean; json?: boolean }>();

try {
  await using started = new AsyncDisposableStack();
  const directory = new StackDirectory(mkdtempSync(join(tmpdir(), 'hearth-bench-')));
  directory.claim();
  progress(`Starting Postgres and Kafka in ${directory.path}`);
  // fsync and synchronous_commit stay on. Logical decoding is for Debezium, and commit times are for timing delivery.
  const settings = { wal_level: 'logical', track_commit_timestamp: 'on', shared_buffers: '1GB', max_wal_size: '8GB' };
  const postgres = started.adopt(await startPostgres(directory, { settings }), (server) => server.stop());
  const kafka = started.adopt(await startKafka(directory), (server) => server.stop());
  const servers = {
    directory,
    postgresUrl: postgres.url,
    brokers: kafka.brokers,
    scale: options.quick ? 0.1 : 1,
    progress,
  };

  const figures: Figures = {};
  for (const [name, run] of Object.entries(scenarios).filter(([each]) => options.only?.includes(each) ?? true)) {
    progress(name);
    for (const [key, value] of Object.entries(await run(servers)))
      progress(`  ${key} ${(figures[key] = Number(value.toPrecision(3)))}`);
  }
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.versions.node}`;
  print(
    options,
    { ...figures, machine },
    `${table(Object.entries(figures).map(([name, value]) => [name, String(value), verdictOn(name, value)]))}\n${machine}`,
  );
  await started.disposeAsync();
  rmSync(directory.path, { recursive: true });
  // graphile-worker sets 57 when it hears of a job schema being made, as one is beside running services here.
  process.exitCode = 0;
} catch (error) {
  console.error(explain(error));
  process.exitCode = 1;
}
process.stdout.write('', () => process.exit());
