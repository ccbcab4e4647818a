import { bankColumns, signedCents, toAmount, toCents } from '@hearth/contracts';
import { csvLines } from '@hearth/platform';
import { idIn } from '../../writing/values.ts';
import { date, field, line, money, required } from '../fields.ts';
import { type Assembly, flag, incomplete, type Kind, type Row, type Unit } from '../kind.ts';
import { folded } from '../lookups.ts';
import { type Account, chartOf, openAccounts, unopenedAmong } from './chart.ts';

/** Finance takes 2,000 transactions in a statement. A longer file is cut at the end of the day that reaches this many. */
const ROWS_PER_STATEMENT = 1000;

const centsIn = (value: unknown) => (typeof value === 'number' ? toCents(value) : undefined);
const centsOf = ({ values }: Row) => centsIn(values.amount) ?? 0;
const dayOf = (row: Row | undefined) => String(row?.values.transaction_date);
const sumOf = (rows: readonly Row[]) => rows.reduce((sum, row) => sum + centsOf(row), 0);

function completeAmount(row: Row): Row {
  const { values } = row;
  const cents = signedCents(centsIn(values.amount), centsIn(values.debit), centsIn(values.credit));
  if (cents === undefined && row.problems.length === 0)
    flag(row, 'amount', 'must be given once: with its sign, or as a debit or a credit');
  Object.assign(values, {
    amount: cents === undefined ? undefined : toAmount(cents),
    debit: undefined,
    credit: undefined,
  });
  return row;
}

/** Some banks give every amount above zero, and say in another column which way it went. */
function applyDirections(rows: readonly Row[]): void {
  const isSigned = rows.some((row) => centsOf(row) < 0);
  for (const row of rows) {
    const { values } = row;
    const direction = String(values.direction ?? '');
    if (!isSigned && /debit|withdrawal|^dr?$/i.test(direction)) values.amount = toAmount(0 - centsOf(row));
    else if (!isSigned && direction && !/credit|deposit|^cr?$/i.test(direction))
      flag(
        row,
        'direction',
        'must say debit or credit, as no amount has a sign. If all is money in, leave the column out',
        'AMBIGUOUS_FILE',
      );
    values.direction = undefined;
  }
}

async function accountFor({ api, options: { bank_account }, need }: Assembly): Promise<Account | undefined> {
  const all = (await chartOf(api)).filter(({ cash_category, is_active }) => cash_category && is_active !== false);
  const [account, other] = all.filter(
    ({ account_id, account_number, name }) =>
      !bank_account || [account_id, account_number, name].some((each) => folded(each) === folded(bank_account)),
  );
  if (account && !other) return account;
  const choices = all.map(({ account_number, name }) => `${account_number} (${name})`).join(' or ');
  need(
    'bank_account',
    choices
      ? `Set bank_account to ${choices}.`
      : 'The ledger has no bank account. Add one, and set bank_account to its number.',
  );
  return undefined;
}

/** From a column of running balances, which must agree with the amounts, read from the top or from the bottom. */
function openingInFile(rows: readonly Row[]): number | undefined {
  if (rows.every(({ values }) => values.balance === undefined)) return undefined;
  const isLatestFirst = dayOf(rows[0]) > dayOf(rows.at(-1));
  for (const ordered of isLatestFirst ? [rows.toReversed()] : [rows, rows.toReversed()]) {
    let sum = 0;
    const openings = new Set(
      ordered.flatMap(
        (row) => (
          (sum += centsOf(row)), row.values.balance === undefined ? [] : (centsIn(row.values.balance) ?? 0) - sum
        ),
      ),
    );
    if (openings.size === 1) return [...openings][0];
  }
  throw incomplete(
    'opening_balance',
    'The balances in the file do not follow from its amounts. Look for a missing row, or set opening_balance.',
  );
}

async function openingOf(rows: readonly Row[], accountId: string | undefined, { api, options, ofx, need }: Assembly) {
  const [opening, closing, sum] = [centsIn(options.opening_balance), centsIn(options.closing_balance), sumOf(rows)];
  if (opening !== undefined && closing !== undefined && opening + sum !== closing)
    throw incomplete(
      'closing_balance',
      `The transactions lead from opening_balance to ${toAmount(opening + sum).toFixed(2)}, and not to closing_balance.`,
    );
  const end = closing ?? ofx?.closingCents;
  const known = opening ?? (end === undefined ? openingInFile(rows) : end - sum);
  if (known !== undefined || !accountId) return known;
  const { statements } = await api.get<{ statements: { closing_balance: number }[] }>(
    `/fa/bank-statements?bank_account_id=${accountId}&page_size=1`,
  );
  if (!statements[0])
    need(
      'opening_balance',
      "This is the account's first statement, and the file gives no balance. Set opening_balance or closing_balance.",
    );
  return centsIn(statements[0]?.closing_balance);
}

function* statementsIn(rows: readonly Row[]): Generator<Row[]> {
  const statement: Row[] = [];
  for (const row of rows.toSorted((a, b) => dayOf(a).localeCompare(dayOf(b)))) {
    if (statement.length >= ROWS_PER_STATEMENT && dayOf(row) !== dayOf(statement.at(-1))) yield statement.splice(0);
    statement.push(row);
  }
  if (statement.length > 0) yield statement;
}

export const bank: Kind = {
  permission: 'fa.bank.import',
  atOnce: 1,
  needsOneOf: [['amount'], ['debit', 'credit']],
  fields: [
    required(field('transaction_date', date, ...bankColumns.transaction_date)),
    field('description', line(500), ...bankColumns.description),
    field('amount', money, ...bankColumns.amount),
    field('debit', money, ...bankColumns.debit),
    field('credit', money, ...bankColumns.credit),
    field(
      'direction',
      line(100),
      'debit/credit',
      'credit/debit',
      'dr/cr',
      'credit debit indicator',
      'transaction type',
      'type',
    ),
    field('balance', money, 'running balance', 'running bal', 'ledger balance'),
  ].map((each) => ({ ...each, headers: [...each.headers.slice(1), each.name] })),

  async *assemble(given, assembly): AsyncGenerator<Unit> {
    const rows = await Array.fromAsync(given, completeAmount);
    applyDirections(rows);
    const bad = rows.find(({ problems }) => problems.length > 0);
    if (bad) {
      assembly.need(
        'columns',
        `A statement is imported whole or not at all. Row ${bad.number}: ${bad.problems[0]?.message}`,
      );
      for (const row of rows) yield { identity: '', rows: [row] };
      return;
    }
    const account = await accountFor(assembly);
    const bank_account_id = account?.account_id;
    let balance = (await openingOf(rows, bank_account_id, assembly)) ?? 0;
    for (const statement of statementsIn(rows)) {
      const whole = {
        ...unopenedAmong([account]),
        bank_account_id,
        opening_balance: toAmount(balance),
        closing_balance: toAmount((balance += sumOf(statement))),
      };
      const content = statement.map((row) => `${dayOf(row)}/${centsOf(row)}`).toSorted();
      yield { identity: folded(bank_account_id, ...content), rows: statement, whole };
    }
  },

  async write({ identity, rows, whole: { unopened, ...whole } = {} }, _first, writer) {
    const { api, once } = writer;
    await openAccounts(writer, unopened);
    const query = new URLSearchParams(
      Object.entries(whole).map(([name, value]): [string, string] => [name, String(value)]),
    );
    const lines = rows.map((row) => [dayOf(row), String(row.values.description ?? ''), toAmount(centsOf(row))]);
    const file = csvLines([['date', 'description', 'amount'], ...lines]);
    return once(identity, async (headers) =>
      idIn(
        await api.post(`/fa/bank-statements?${query.toString()}&decimal_mark=point`, file, {
          ...headers,
          'content-type': 'text/csv',
        }),
        'statement_id',
      ),
    );
  },
};
