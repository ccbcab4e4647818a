import { Command, InvalidArgumentError } from 'commander';
import { jsonOption, print } from '../output.ts';
import { loadServices } from '../services.ts';

export const deploy = new Command('deploy').description('prepare a deployment (see docs/deploying.md)');

function releaseName(text: string): string {
  if (/^[a-z]([a-z0-9-]{0,38}[a-z0-9])?$/.test(text)) return text;
  throw new InvalidArgumentError('It must be up to 40 lower-case letters, digits and dashes.');
}

deploy
  .command('secrets')
  .description('print new keys and passwords, as a Kubernetes Secret for each core')
  .option('--release <name>', "the Helm release's name", releaseName, 'hearth')
  .addOption(jsonOption())
  .addHelpText(
    'after',
    '\nPipe it to "kubectl create -f -", which never replaces a Secret: without its master key, data cannot be read.\n' +
      "To add a core to a running deployment, set HEARTH_SERVICE_KEY_SEED to the one in pf-foundation's Secret.",
  )
  .action(async (options: { release: string; json?: boolean }) => {
    const [{ secretManifests }, { stringify }] = await Promise.all([import('../deploy/secrets.ts'), import('yaml')]);
    const items = secretManifests(await loadServices(), options.release, process.env.HEARTH_SERVICE_KEY_SEED);
    const documents = items.map((item) =>
      stringify(item, { defaultStringType: 'QUOTE_DOUBLE', defaultKeyType: 'PLAIN' }),
    );
    print(options, { apiVersion: 'v1', kind: 'List', items }, documents.join('---\n').trimEnd());
  });

deploy
  .command('generate')
  .description("bring the chart's services and ACLs, docker-compose.yml and the package's dependencies up to date")
  .addOption(jsonOption())
  .action(async (options: { json?: boolean }) => {
    const { generate } = await import('../deploy/generate.ts');
    const written = generate(await loadServices());
    const lines = written.map((file) => `Wrote ${file}${file === 'package.json' ? '. Now run "npm install".' : ''}`);
    print(options, { written }, lines.join('\n') || 'All generated files are up to date.');
  });
