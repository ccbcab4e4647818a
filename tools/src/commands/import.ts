import { importKinds } from '@hearth/contracts';
import { Argument, Command, InvalidArgumentError, Option } from 'commander';
import { jsonOption } from '../output.ts';
import { directoryOption } from './options.ts';

function mappingArgument(text: string, earlier: [string, string][] = []): [string, string][] {
  const at = text.lastIndexOf('=');
  if (at < 1) throw new InvalidArgumentError('It must be HEADER=FIELD, or HEADER= to leave the column out.');
  return [...earlier, [text.slice(0, at), text.slice(at + 1)]];
}

export const importFile = new Command('import')
  .description('bring in a CSV, TSV, xlsx or OFX file; run it again and nothing is made twice')
  .addArgument(new Argument('<kind>', 'what the rows are').choices(importKinds))
  .argument('<file>')
  .addOption(directoryOption())
  .option('--org <name>', 'the organization on the local stack', 'demo')
  .addOption(new Option('--url <url>', "a deployment's gateway; needs an API key in HEARTH_TOKEN").env('HEARTH_URL'))
  .option('--dry-run', 'show how it is understood, and store nothing')
  .addOption(jsonOption())
  .option('--rejected <file>', 'where to write the rows to mend (default: beside the file)')
  .optionsGroup('Columns:')
  .option('--columns <header=field>', "a column's field, or nothing to leave it out; once for each", mappingArgument)
  .option('--add-custom-fields', 'make a custom field of each column that is not known')
  .optionsGroup('Where the file does not tell:')
  .option('--date-order <order>', 'month_first or day_first')
  .option('--decimal-mark <mark>', 'point or comma')
  .option('--encoding <encoding>', 'such as windows-1252, windows-1250 or macintosh')
  .option('--sheet <name>', "a workbook's sheet")
  .option('--header-row <number>', 'the row that names the columns')
  .optionsGroup('For some kinds:')
  .option('--create-missing', 'residents, employees: add the residences, beds and positions that rows name')
  .option('--rent-start-date <date>', 'residents: bill rent from this day, where a row gives none')
  .option('--allow-duplicates', 'contacts, patients: add them even if they seem to exist')
  .option('--bank-account <account>', 'bank: its number or name in the ledger')
  .option('--opening-balance <amount>', 'bank: before the first transaction')
  .option('--closing-balance <amount>', 'bank: after the last transaction')
  .action(async (kind, file, options) => (await import('../importing/run.ts')).runImport(kind, file, options));
