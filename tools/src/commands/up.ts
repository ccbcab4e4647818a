import { Command, Option } from 'commander';
import { jsonOption, print, progress } from '../output.ts';
import { serviceNames } from '../services.ts';
import { DEFAULT_DIRECTORY, StackDirectory } from '../stack/directory.ts';
import { directoryOption, wholeNumberArgument } from './options.ts';

interface Options {
  readonly dir: string;
  readonly port: number;
  readonly demo?: boolean;
  readonly processes?: boolean;
  readonly only?: string[];
  readonly json?: boolean;
}

const forShell = (word: string) => (/^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);

async function run(options: Options): Promise<void> {
  const { untilStopped } = await import('@hearth/platform/runtime');
  const stopping = new AbortController();
  const stopped = untilStopped().then(() => stopping.abort());
  const [{ startStack }, { loadDemo }, { DEMO, emailOf }] = await Promise.all([
    import('../stack/stack.ts'),
    import('../demo/demo.ts'),
    import('../stack/accounts.ts'),
  ]);
  const directory = new StackDirectory(options.dir);
  const stack = await startStack({
    directory,
    port: options.port,
    processes: options.processes ?? false,
    only: options.only,
    environment: process.env,
    signal: stopping.signal,
    progress,
    seed: options.demo ? (url) => loadDemo(url, directory, progress) : undefined,
  }).catch((error: unknown) => (stopping.signal.aborted ? undefined : Promise.reject(error)));
  if (!stack) return;

  const { url, kafka_brokers, schema_registry_url, services } = stack.addresses;
  const signIn = options.demo
    ? { organization: DEMO.slug, email: emailOf(DEMO.slug, 'org_admin'), password: directory.secrets.user_password }
    : undefined;
  const token = `npx hearth token${options.dir === DEFAULT_DIRECTORY ? '' : ` --dir ${forShell(options.dir)}`}`;
  const lines = [
    `\nHearth is ready, after ${process.uptime().toFixed(1)} s.\n`,
    `  Console  ${url}`,
    ...(signIn ? [`  Sign in  ${JSON.stringify(signIn)}`] : []),
    `  API      ${url}/api/v1  (described at ${url}/openapi.json)`,
    `  Kafka    ${kafka_brokers}`,
    `  Schemas  ${schema_registry_url}`,
    `  Logs     ${directory.file('logs')}`,
    '\nTry this in another terminal:\n',
    `  curl -H "Authorization: Bearer $(${token})" ${url}/api/v1/rh/bed-board\n`,
    'Ctrl-C stops everything and keeps the data.',
  ];
  print(
    options,
    { url, kafka_brokers, schema_registry_url, services, dir: directory.path, sign_in: signIn },
    lines.join('\n'),
  );

  await stopped;
  progress('Stopping');
  await stack.stop();
}

export const up = new Command('up')
  .description('run Postgres, Kafka and every service on this machine')
  .addOption(directoryOption())
  .option('--port <port>', "the gateway's port; 0 picks a free one", wholeNumberArgument(0, 65_535), 4400)
  .option('--demo', 'load a demo organization')
  .option('--processes', 'run each service in a process of its own')
  .addOption(
    new Option('--only <services...>', 'run just these cores, and pf-foundation')
      .choices(serviceNames)
      .conflicts('demo'),
  )
  .addOption(jsonOption())
  .addHelpText('after', '\nSet DATABASE_URL, KAFKA_BROKERS or SCHEMA_REGISTRY_URL to use your own server instead.')
  .action(run);
