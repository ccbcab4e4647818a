import { toAmount, toCents } from '@hearth/contracts';
import { Rejection } from '../../writing/attempts.ts';
import { bodyOf, idIn, type Values } from '../../writing/values.ts';
import { date, field, id, line, money } from '../fields.ts';
import { type Assembly, demand, flag, type Kind, type Row, type Unit } from '../kind.ts';
import { Claims, Directory, directoryAt, folded } from '../lookups.ts';
import { type Account, accountNumber, chartOf, openAccounts, unopenedAmong } from './chart.ts';

const MAX_LINES = 200;
const MAX_DESCRIPTION = 500;

const DIMENSIONS = { fund: '/fa/funds', department: '/fa/departments', project: '/fa/projects', site: '/pf/sites' };
const DIMENSION_IDS = Object.keys(DIMENSIONS).map((name) => `${name}_id`);

const centsIn = (value: unknown) => (typeof value === 'number' ? toCents(value) : 0);
const netCents = ({ values }: Row) => centsIn(values.debit) - centsIn(values.credit);

/** Leaves a line with a debit or a credit, above zero. A negative debit is a credit, as a spreadsheet's sum takes it. */
function completeAmounts(row: Row): void {
  const { values } = row;
  const given = [centsIn(values.amount), centsIn(values.debit), -centsIn(values.credit)].filter((cents) => cents !== 0);
  const [cents = 0] = given;
  if (given.length !== 1 && row.problems.length === 0) flag(row, 'debit', 'or credit must be given, and not both');
  Object.assign(values, {
    amount: undefined,
    debit: cents > 0 ? toAmount(cents) : undefined,
    credit: cents < 0 ? toAmount(-cents) : undefined,
  });
}

/** Gives a function that finds the account and the dimensions that a line names. */
function finder({ api }: Assembly, chart: ReadonlyMap<unknown, Account>) {
  const by = (key: 'account_number' | 'name') =>
    new Directory(
      async () => [...chart.values()],
      (account) => account[key],
    );
  const [byNumber, byName] = [by('account_number'), by('name')];
  const dimensions = Object.entries(DIMENSIONS).map(
    ([name, path]) => [name, directoryAt<Values & { name: string }>(api, path)] as const,
  );
  return async (row: Row): Promise<void> => {
    const { values } = row;
    if (!values.account_id && !values.account) demand(row, 'account_number');
    values.account_id ??= (await byNumber.named(row, 'account_number', 'Import the accounts first'))?.account_id;
    if (!values.account_id && !values.account_number) {
      // "Cash", or else "1000" or "1000 Cash"
      const isName = (await byName.all(values.account)).length > 0;
      const [numbered] = isName ? [] : await byNumber.all(String(values.account).split(/[ :·]/)[0]);
      values.account_id = (numbered ?? (await byName.named(row, 'account', 'Import the accounts first')))?.account_id;
    }
    if (chart.get(values.account_id)?.is_control)
      flag(
        row,
        values.account_number ? 'account_number' : 'account',
        'is a control account, to which only its own documents post',
        'ACCOUNT_NOT_ALLOWED',
      );
    for (const [name, directory] of dimensions)
      values[`${name}_id`] ??= (await directory.named(row, name))?.[`${name}_id`];
  };
}

/** Accounting programs print one under each entry: the two sums, and nothing else. */
const isSubtotal = ({ values: { debit, credit, ...others }, problems }: Row) =>
  debit !== undefined && debit === credit && Object.keys(others).length === 0 && problems.length === 0;

/** An entry is the rows that follow each other under one number. Without numbers, it ends where it balances. */
async function* entriesIn(
  rows: AsyncIterable<Row>,
  complete: (row: Row) => Promise<void>,
): AsyncGenerator<[Row, ...Row[]]> {
  let entry: [Row, ...Row[]] | undefined;
  let net = 0;
  for await (const row of rows) {
    if (isSubtotal(row)) continue;
    await complete(row);
    const { entry_number: number, entry_date: day } = row.values;
    const head = entry?.[0].values;
    // A number on the first line alone is common, and so is a date.
    const isNew =
      number !== undefined
        ? number !== head?.entry_number
        : (net === 0 && (day !== undefined || !head?.entry_number)) || (day ?? head?.entry_date) !== head?.entry_date;
    if (entry && !isNew && entry.length <= MAX_LINES * 5) entry.push(row);
    else {
      if (entry) yield entry;
      [entry, net] = [[row], 0];
    }
    // Without one line's amount, a balance would be chance. The entry then goes on until its date or number ends.
    net += netCents(row) || Number.NaN;
  }
  if (entry) yield entry;
}

function unitOf(rows: [Row, ...Row[]], alike: Claims, chart: ReadonlyMap<unknown, Account>): Unit {
  const [first] = rows;
  const { entry_date, entry_number } = first.values;
  demand(first, 'entry_date');
  for (const row of rows) {
    if ((row.values.entry_date ??= entry_date) !== entry_date && entry_date)
      flag(row, 'entry_date', `differs from that of row ${first.number}, in the same entry`);
  }
  const texts = [...new Set(rows.flatMap(({ values }) => values.description ?? []))];
  const description = texts.join('; ') || `Imported entry ${String(entry_number ?? '')}`.trim();
  const net = rows.reduce((sum, row) => sum + netCents(row), 0);
  if (rows.length > MAX_LINES) flag(first, 'entry_number', `begins an entry of more than ${MAX_LINES} lines`);
  if (description.length > MAX_DESCRIPTION)
    flag(first, 'description', `has more than ${MAX_DESCRIPTION} characters, with those of the entry's other lines`);
  if (net !== 0 && rows.every(({ problems }) => problems.length === 0))
    flag(
      first,
      'debit',
      `and credit differ by ${toAmount(Math.abs(net)).toFixed(2)} in the entry that begins here. An entry's lines must follow each other`,
      'UNBALANCED_ENTRY',
    );

  const lines = rows.map((row) =>
    folded(netCents(row), row.values.account_id, ...DIMENSION_IDS.map((name) => row.values[name])),
  );
  const content = folded(entry_date, entry_number, ...texts.map(String).toSorted(), ...lines.toSorted());
  // Two entries may well be alike in all ways, such as two fees on one day.
  return {
    identity: `${content} ${alike.count(content)}`,
    rows,
    whole: { entry_date, description, ...unopenedAmong(rows.map(({ values }) => chart.get(values.account_id))) },
  };
}

export const journal: Kind = {
  permission: 'fa.ledger.post',
  entityType: 'fa_journal_entry',
  atOnce: 1,
  needsOneOf: [
    ['entry_date', 'debit', 'credit'],
    ['entry_date', 'amount'],
  ],
  fields: [
    field(
      'entry_number',
      line(100),
      'entry',
      'entry no',
      'entry id',
      'journal number',
      'journal no',
      'transaction number',
      'trans number',
      'reference',
      'ref',
      'num',
    ),
    field('entry_date', date, 'date', 'journal date', 'posting date', 'transaction date'),
    field('description', line(MAX_DESCRIPTION), 'memo', 'memo/description', 'narration'),
    field('account_number', accountNumber, 'account no', 'account code', 'acct number'),
    field('account', line(220), 'account name'),
    field('account_id', id),
    field('debit', money, 'debits', 'debit amount', 'dr'),
    field('credit', money, 'credits', 'credit amount', 'cr'),
    field('amount', money),
    ...Object.keys(DIMENSIONS).flatMap((name) => [field(name, line(200)), field(`${name}_id`, id)]),
  ],

  async *assemble(rows, assembly) {
    const chart = new Map((await chartOf(assembly.api)).map((account) => [account.account_id, account]));
    const [find, alike] = [finder(assembly, chart), new Claims()];
    const complete = (row: Row) => (completeAmounts(row), find(row));
    for await (const entry of entriesIn(rows, complete)) yield unitOf(entry, alike, chart);
  },

  async write({ identity, rows, whole: { unopened, ...whole } = {} }, _first, writer) {
    await openAccounts(writer, unopened);
    const lines = rows.map(({ values }) => bodyOf(values, 'account_id', 'debit', 'credit', ...DIMENSION_IDS));
    const custom = bodyOf(Object.assign({}, ...rows.map(({ values }) => values).reverse()), 'custom_fields');
    let isNew = false;
    const post = () =>
      writer.once(identity, async (headers) => {
        isNew = true;
        return idIn(
          await writer.api.post('/fa/journal-entries', { ...whole, lines, ...custom }, headers),
          'journal_entry_id',
        );
      });
    if (!rows.some(({ isMended }) => isMended)) return post();
    // Taken out of its file, a mended entry cannot be told from one like it that was posted from there.
    return writer.once(`${identity} mended`, async () => {
      const id = await post();
      if (isNew) return id;
      throw new Rejection(
        'REPEATED_ROW',
        'An entry just like it has been imported. If this is another, change its description.',
        'description',
      );
    });
  },
};
