import { Command } from 'commander';
import { jsonOption, print } from '../output.ts';
import { StackDirectory } from '../stack/directory.ts';
import { directoryOption, wholeNumberArgument } from './options.ts';

/** A mail's text is somebody's typing, and must not drive the terminal. */
const printable = (text: string) => text.replace(/[^\P{Cc}\n]/gu, ' ');

export const mail = new Command('mail')
  .description('show the mail that the local stack would have sent')
  .addOption(directoryOption())
  .option('--to <address>', "only one recipient's")
  .option('--last <count>', 'how many', wholeNumberArgument(1, 10_000), 5)
  .addOption(jsonOption())
  .action(async (options: { dir: string; to?: string; last: number; json?: boolean }) => {
    const { readMailbox } = await import('../stack/mailbox.ts');
    const mails = (await readMailbox(new StackDirectory(options.dir), options.to)).slice(-options.last);
    const shown = mails.map(({ to, date, subject, text }) =>
      printable(`To: ${to}\nDate: ${date}\nSubject: ${subject}\n\n${text}`),
    );
    print(options, mails, shown.join(`\n\n${'-'.repeat(40)}\n`) || `There is no mail in ${options.dir}.`);
  });
