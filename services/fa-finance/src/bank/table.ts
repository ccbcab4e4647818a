import { Refusal } from '@hearth/platform';
import { CsvError, parse } from 'csv-parse/sync';

export const encodings = ['utf-8', 'windows-1252'] as const;
export type Encoding = (typeof encodings)[number];

export const MAX_ROWS = 2000;
const HEADER_WITHIN_LINES = 20;

/** Its message never quotes the file, which may name people. */
export const unreadable = (problem: string, line?: number) =>
  new Refusal('UNREADABLE_STATEMENT', { line }, line ? `Line ${line}: ${problem}.` : `The file ${problem}.`);

/** The first name of each list that a file has is used, so the posting date wins over the date of purchase. */
const NAMES = {
  date: ['posting date', 'posted date', 'post date', 'date', 'transaction date', 'booking date'],
  description: ['description', 'payee', 'name', 'details', 'narrative', 'memo'],
  amount: ['amount', 'transaction amount'],
  out: ['debit', 'debits', 'debit amount', 'withdrawal', 'withdrawals', 'money out'],
  in: ['credit', 'credits', 'credit amount', 'deposit', 'deposits', 'money in'],
};

export type Row = { readonly line: number } & Readonly<Record<keyof typeof NAMES, string>>;

function decode(bytes: Buffer, declared: Encoding): string {
  const start = bytes.subarray(0, 3).toString('hex');
  const marked = start.startsWith('fffe')
    ? 'utf-16le'
    : start.startsWith('feff')
      ? 'utf-16be'
      : start === 'efbbbf'
        ? 'utf-8'
        : undefined;
  let text: string;
  try {
    text = new TextDecoder(marked ?? declared, { fatal: true }).decode(bytes);
  } catch {
    throw unreadable('is not UTF-8 text. Save it as CSV in UTF-8, or send encoding=windows-1252');
  }
  if (text.includes('\0')) throw unreadable('is not plain text. Save it as CSV in UTF-8');
  return text;
}

const tidy = (cell: string) =>
  cell
    .normalize('NFC')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
const nameOf = (cell: string) => tidy(cell.toLowerCase().replace(/\(.*\)|[_*:]/g, ' '));

function split(text: string, delimiter: string, from_line: number, to?: number) {
  const rows: { line: number; cells: string[] }[] = [];
  const keep = (cells: string[], { lines }: { lines: number }) => {
    rows.push({ line: lines + from_line - 1, cells: cells.map(tidy) });
    return null;
  };
  const rest = text
    .split('\n')
    .slice(from_line - 1, to)
    .join('\n');
  parse(rest, { delimiter, trim: true, relax_quotes: true, relax_column_count: true, on_record: keep });
  return rows;
}

function headerAt(text: string, line: number, delimiter: string) {
  let names: string[];
  try {
    names = split(text, delimiter, line, line)[0]?.cells.map(nameOf) ?? [];
  } catch {
    return undefined;
  }
  const place = (column: keyof typeof NAMES) =>
    names.indexOf(NAMES[column].find((name) => names.includes(name)) ?? '\n');
  const places = {
    date: place('date'),
    description: place('description'),
    amount: place('amount'),
    out: place('out'),
    in: place('in'),
  };
  if (places.date < 0 || (places.amount < 0 && (places.out < 0 || places.in < 0))) return undefined;
  if (Object.values(places).some((at) => at >= 0 && names.lastIndexOf(names[at] ?? '') !== at))
    throw unreadable('two columns have the same name', line);
  return { line, delimiter, places, width: names.length };
}

function findHeader(text: string) {
  const top = text.split('\n', HEADER_WITHIN_LINES).join('\n');
  for (let line = 1; line <= HEADER_WITHIN_LINES; line++) {
    for (const delimiter of [',', ';', '\t', '|']) {
      const header = headerAt(top, line, delimiter);
      if (header) return header;
    }
  }
  throw unreadable('has no header with a Date column and either Amount, or Debit and Credit');
}

/** The cells under the header, which may have a title above it. Empty rows are passed over. */
export function readRows(bytes: Buffer, encoding: Encoding): Row[] {
  const text = decode(bytes, encoding).replace(/\r+\n?/g, '\n');
  const { line: headerLine, delimiter, places, width } = findHeader(text);
  let rows: ReturnType<typeof split>;
  try {
    rows = split(text, delimiter, headerLine + 1).filter(({ cells }) => cells.some((cell) => cell !== ''));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw unreadable('a quotation mark is not closed, or is out of place', headerLine + Number(error.lines));
  }
  if (rows.length > MAX_ROWS) throw unreadable(`has more than ${MAX_ROWS} transactions. Import a shorter period`);
  return rows.map(({ line, cells }) => {
    if (cells.slice(width).some((cell) => cell !== ''))
      throw unreadable(
        'there are more cells than the header has. Put quotation marks around one that holds a separator',
        line,
      );
    const at = (column: keyof typeof NAMES) => cells[places[column]] ?? '';
    return {
      line,
      date: at('date'),
      description: at('description'),
      amount: at('amount'),
      out: at('out'),
      in: at('in'),
    };
  });
}
