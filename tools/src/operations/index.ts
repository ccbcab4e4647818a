import { Command } from 'commander';
import { directoryOption } from '../commands/options.ts';
import { jsonOption, print, progress } from '../output.ts';
import { StackDirectory } from '../stack/directory.ts';
import { audit } from './audit.ts';
import { dlq } from './dead-letters.ts';
import type { Target } from './deployment.ts';
import { events } from './events.ts';
import { erase, keys } from './privacy.ts';
import { replay, republish } from './replay.ts';
import { actions, consumers, status } from './status.ts';
import { tasks } from './tasks.ts';
import { stream, trace } from './trace.ts';
import { views } from './views.ts';

const withFile = (name: string, description: string) =>
  new Command(name)
    .description(description)
    .argument('<file>', 'such as hearth.tgz')
    .addOption(directoryOption())
    .addOption(jsonOption());

const backup = withFile('backup', 'save a local stack, running or not, to one file').action(
  async (file: string, options: Target) => {
    const { backUp } = await import('./backup.ts');
    progress('Copying the database');
    await backUp(new StackDirectory(options.dir), file);
    print(options, { file }, `Saved ${file}. It holds health records and the keys that open them: keep it safe.`);
  },
);

const restore = withFile('restore', 'make a new local stack from a backup').action(
  async (file: string, options: Target) => {
    const backups = await import('./backup.ts');
    progress('Unpacking and recovering the database');
    const made_at = await backups.restore(file, new StackDirectory(options.dir));
    print(
      options,
      { dir: options.dir, made_at },
      `Restored as of ${made_at}. Start it with "hearth up --dir ${options.dir}", and repeat any erasure made since.`,
    );
  },
);

export const operatorCommands = [
  status,
  events,
  trace,
  stream,
  dlq,
  consumers,
  replay,
  republish,
  views,
  tasks,
  erase,
  keys,
  actions,
  audit,
  backup,
  restore,
];
