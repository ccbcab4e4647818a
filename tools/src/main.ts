import { Command } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { contracts } from './commands/contracts.ts';
import { contractsPush } from './commands/contracts-push.ts';
import { deploy } from './commands/deploy.ts';
import { importFile } from './commands/import.ts';
import { mail } from './commands/mail.ts';
import { migrate } from './commands/migrate.ts';
import { migrations } from './commands/migrations.ts';
import { serve } from './commands/serve.ts';
import { token } from './commands/token.ts';
import { up } from './commands/up.ts';
import { operatorCommands } from './operations/index.ts';

async function fail(error: unknown): Promise<never> {
  const { explain } = await import('@hearth/platform/runtime');
  console.error(explain(error));
  process.exit(1);
}

process.on('uncaughtException', (error) => void fail(error));
// A reader such as `head` has closed the pipe, or the terminal is gone. Whatever we are stopping must still be stopped.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

contracts.addCommand(contractsPush);
const program = new Command('hearth').description('Run and operate Hearth').version(manifest.version);
for (const command of [up, token, importFile, mail, serve, migrate, migrations, deploy, contracts])
  program.addCommand(command);
for (const command of operatorCommands) program.addCommand(command);

await program.parseAsync().catch(fail);
// Idle sockets and the launcher's channel would keep us alive. Output to a pipe must be flushed first.
process.stdout.write('', () => process.exit());
