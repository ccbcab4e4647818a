import { posix } from 'node:path';
import { Archive, damaged, type Listener } from './archive.ts';
import { tooLarge, unreadable } from './faults.ts';
import { asNumber, type Format, formatOf } from './number-formats.ts';
import { type Cell, MAX_ROW_LENGTH, MAX_ROW_NUMBER, type Sheet, type TableRow, tidy, trimmed } from './sheet.ts';

const MAX_SHEETS = 100;
const MAX_SHARED_TEXT_MIB = 64;
const MAX_SHARED_TEXTS = 2_000_000;
const LAST_COLUMN = 16_384;

/** Gathers a cell's text, which may be in several runs, without the reading aids that Japanese has beside it. */
class Runs {
  #text = '';
  #isOpen = false;
  #isAid = false;

  open(name: string): void {
    this.#isAid ||= name === 'rPh';
    this.#isOpen = (name === 't' || name === 'v') && !this.#isAid;
  }

  add(text: string): void {
    if (this.#isOpen && (this.#text += text).length > MAX_ROW_LENGTH)
      throw tooLarge(`${MAX_ROW_LENGTH} characters in one cell`);
  }

  close(name: string): void {
    this.#isAid &&= name !== 'rPh';
    this.#isOpen = false;
  }

  take(): string {
    const text = this.#text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
    this.#text = '';
    return tidy(text);
  }
}

async function relationsOf(archive: Archive, part: string) {
  const folder = posix.dirname(part);
  const relations: { id: string; type: string; path: string }[] = [];
  await archive.read(posix.join(folder, '_rels', `${posix.basename(part)}.rels`), {
    open(name, { Id: id = '', Type = '', Target = '' }) {
      if (name === 'Relationship')
        relations.push({ id, type: posix.basename(Type), path: posix.resolve('/', folder, Target).slice(1) });
    },
  });
  return { relations, pathOf: (type: string) => relations.find((each) => each.type === type)?.path };
}

async function sharedTextsOf(archive: Archive, path: string | undefined): Promise<string[]> {
  const [texts, runs]: [string[], Runs] = [[], new Runs()];
  const listener: Listener = {
    open: (name) => runs.open(name),
    text: (text) => runs.add(text),
    close(name) {
      runs.close(name);
      if (name === 'si' && texts.push(runs.take()) > MAX_SHARED_TEXTS) throw tooLarge(`${MAX_SHARED_TEXTS} texts`);
    },
  };
  if (path) await archive.read(path, listener, MAX_SHARED_TEXT_MIB);
  return texts;
}

async function formatsOf(archive: Archive, path: string | undefined, isFrom1904: boolean): Promise<Format[]> {
  const codes = new Map<string, string | undefined>();
  const formats: Format[] = [];
  let isOfCells = false;
  const listener: Listener = {
    open(name, { numFmtId = '0', formatCode }) {
      isOfCells ||= name === 'cellXfs';
      if (name === 'numFmt' && !codes.has(numFmtId)) codes.set(numFmtId, formatCode?.slice(0, 255));
      if (name === 'xf' && isOfCells) formats.push(formatOf(Number(numFmtId), codes.get(numFmtId), isFrom1904));
    },
    close: (name) => void (isOfCells &&= name !== 'cellXfs'),
  };
  if (path) await archive.read(path, listener);
  return formats;
}

const columnOf = (reference: string) =>
  Array.from(/^[A-Z]{1,3}/.exec(reference)?.[0] ?? '').reduce(
    (sum, letter) => sum * 26 + letter.charCodeAt(0) - 64,
    0,
  ) - 1;

interface Shared {
  readonly texts: readonly string[];
  readonly formats: readonly Format[];
}

function valueOf(text: string, type: string, style: number, { texts, formats }: Shared): Cell {
  if (text === '') return '';
  if (type === 'b') return String(text === '1');
  if (type !== 's' && type !== 'n') return text;
  const value =
    type === 's' ? texts[Number(text)] : Number.isFinite(+text) ? (formats[style] ?? asNumber)(+text) : undefined;
  if (value === undefined) throw damaged();
  return value;
}

async function* rowsOf(archive: Archive, path: string, shared: Shared): AsyncGenerator<TableRow> {
  const ready: TableRow[] = [];
  const runs = new Runs();
  let row = { number: 0, length: 0, cells: new Array<Cell>() };
  let cell = { column: -1, type: 'n', style: 0, isFormula: false };
  const listener: Listener = {
    open(name, { r, t = 'n', s = '0' }) {
      runs.open(name);
      if (name === 'row') {
        row = { number: r ? Number(r) : row.number + 1, length: 0, cells: [] };
        cell.column = -1;
        if (!(Number.isInteger(row.number) && row.number > 0 && row.number <= MAX_ROW_NUMBER)) throw damaged();
      } else if (name === 'c')
        cell = { column: r ? columnOf(r) : cell.column + 1, type: t, style: +s, isFormula: false };
      else if (name === 'f') cell.isFormula = true;
    },
    text: (text) => runs.add(text),
    close(name) {
      runs.close(name);
      if (name === 'row' && row.cells.length > 0) ready.push({ number: row.number, cells: trimmed(row.cells) });
      if (name !== 'c') return;
      const value = valueOf(runs.take(), cell.type, cell.style, shared);
      if (value === '' && cell.isFormula && cell.type === 'n')
        throw unreadable('a formula has not been calculated. Open the workbook in a spreadsheet, and save it.', {
          row: row.number,
        });
      if (value === '') return;
      if (cell.column < 0 || cell.column >= LAST_COLUMN) throw damaged();
      if ((row.length += String(value).length) > MAX_ROW_LENGTH)
        throw tooLarge(`${MAX_ROW_LENGTH} characters in one row`);
      while (row.cells.length < cell.column) row.cells.push('');
      row.cells[cell.column] = value;
    },
  };
  for await (const _ of archive.scan(path, listener)) yield* ready.splice(0);
}

export async function workbookSheets(bytes: Buffer): Promise<Sheet[]> {
  const archive = await Archive.open(bytes);
  const book = (await relationsOf(archive, '')).pathOf('officeDocument');
  if (!book) throw damaged();
  const { relations, pathOf } = await relationsOf(archive, book);
  const listed: { name: string; isHidden: boolean; path: string }[] = [];
  let isFrom1904 = false;
  await archive.read(book, {
    open(tag, { name = '', state = 'visible', date1904, ...others }) {
      isFrom1904 ||= tag === 'workbookPr' && (date1904 === '1' || date1904 === 'true');
      if (tag !== 'sheet') return;
      const id = Object.entries(others).find(([key]) => key.endsWith(':id'))?.[1];
      const path = relations.find((each) => each.id === id && each.type === 'worksheet')?.path;
      if (path && listed.push({ name: tidy(name).slice(0, 100), isHidden: state !== 'visible', path }) > MAX_SHEETS)
        throw tooLarge(`${MAX_SHEETS} sheets`);
    },
  });
  if (listed.length === 0) throw damaged();
  const shared = {
    texts: await sharedTextsOf(archive, pathOf('sharedStrings')),
    formats: await formatsOf(archive, pathOf('styles'), isFrom1904),
  };
  return listed.map(({ path, ...sheet }) => ({ ...sheet, rows: () => rowsOf(archive, path, shared) }));
}
