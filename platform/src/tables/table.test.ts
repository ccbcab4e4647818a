import { crc32, deflateRawSync } from 'node:zlib';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { csvLines } from '../http/files.ts';
import { openTable } from './table.ts';

const expected = { maxRows: 1000, isKnown: (header) => /^(name|zip|born)$/i.test(header) };

async function read(file, options = {}) {
  const table = await openTable(Buffer.from(file), options, expected);
  return [table.headers, ...(await Array.fromAsync(table.rows(), ({ cells }) => cells))];
}

const CSV = 'name,zip\n"Núñez, Zoë",02134\nO’Neil,85004\n';
const ROWS = [
  ['name', 'zip'],
  ['Núñez, Zoë', '02134'],
  ['O’Neil', '85004'],
];

describe('text', () => {
  test.each([
    ['plain', CSV],
    ['with a mark and Windows line ends', `\ufeff${CSV.replaceAll('\n', '\r\n')}`],
    ['with old Mac line ends', CSV.replaceAll('\n', '\r')],
    ['in UTF-16', Buffer.from(`\ufeff${CSV}`, 'utf16le')],
    ['in big-endian UTF-16 without a mark', Buffer.from(CSV, 'utf16le').swap16()],
    ['in Windows-1252', Buffer.from(CSV.replace('’', '\x92'), 'latin1')],
    ['with accents apart', CSV.normalize('NFD')],
    ['with semicolons', 'sep=;\nname;zip;\nNúñez, Zoë;02134;\nO’Neil;85004;'],
    ['with every column that a spreadsheet has', CSV.replaceAll('\n', `${','.repeat(16_382)}\n`)],
    ['with tabs', 'name\tzip\nNúñez, Zoë\t02134\nO’Neil\t85004'],
    ['under a title, with blank rows', `Residents, by house\nName:,All\n\n${CSV.replaceAll('\n', '\n,\n \n')}`],
    ['with spaces, and the header again', 'name , zip\n "Núñez,\nZoë" , 02134\nname,zip\nO’Neil\u00a0,85004'],
  ])('%s', async (_, file) => expect(await read(file)).toEqual(ROWS));

  test('rows are numbered as a spreadsheet does', async () => {
    const table = await openTable(Buffer.from('Title\n\nname\n"a\nb"\n\nc'), {}, expected);
    expect([table.headerRow, await Array.fromAsync(table.rows(), ({ number }) => number)]).toEqual([3, [4, 6]]);
  });

  test('another code page must be named', async () => {
    const file = Buffer.from('name\n\xc8\xe2\xe0\xed', 'latin1');
    await expect(read(file)).rejects.toMatchObject({ code: 'AMBIGUOUS_FILE', details: { option: 'encoding' } });
    expect(await read(file, { encoding: 'windows-1251' })).toEqual([['name'], ['Иван']]);
  });

  test('what we export reads back, across the slices that it is read in', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.stringMatching(/^[=+@a-z"é😀][a-z,;"'|é😀]{0,40}$/u), { minLength: 2, maxLength: 2 }),
        async (cells) => {
          const rows = [['name', 'zip'], ...Array(900).fill(cells)];
          expect(await read(csvLines(rows))).toEqual(rows);
        },
      ),
      { seed: 1, numRuns: 25 },
    ));

  test.each([
    ['', 'UNREADABLE_FILE', 'empty'],
    ['name,zip\n"Al,1\nBo,2', 'UNREADABLE_FILE', 'Row 2: a quotation mark'],
    ['name,zip\n"Al,1\n"Bo",2\nCy,3', 'UNREADABLE_FILE', 'Row 2: a quotation mark'],
    [`name\n${'a'.repeat(70_000)}`, 'UNREADABLE_FILE', 'Row 2: it is longer'],
    [`name\n\n${','.repeat(100_000)}`, 'UNREADABLE_FILE', 'Row 3: it is longer'],
    [`name${'\n'.repeat(1_100_000)}`, 'FILE_TOO_LARGE', 'lines'],
    ['name,zip\nAlexander\0,1', 'UNREADABLE_FILE', 'NUL'],
    [Buffer.concat([Buffer.from(CSV), Buffer.from([0xe9])]), 'AMBIGUOUS_FILE', 'encoding'],
    [Buffer.from('name\n\xb1\xbb\xb3\xba', 'latin1'), 'AMBIGUOUS_FILE', 'encoding'],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'UNREADABLE_FILE', 'xls'],
    ['PK\x03\x04 cut short', 'UNREADABLE_FILE', 'xlsx'],
    [`name\n${'a\n'.repeat(1001)}`, 'FILE_TOO_LARGE', '1000 rows'],
    [`name${',a'.repeat(200)}`, 'FILE_TOO_LARGE', '200 columns'],
  ])('refusal %#', (file, code, words) =>
    expect(read(file)).rejects.toMatchObject({ code, message: expect.stringContaining(words) }),
  );
});

/** A zip file, whose directory states each part's size as it is told to. */
function zip(parts, sizeOf = (_name, size) => size) {
  const [bodies, directory] = [[], []];
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  for (const [name, text] of Object.entries(parts)) {
    const packed = deflateRawSync(text);
    const shared = Buffer.concat([
      Buffer.from('14000000080000000000', 'hex'),
      words(crc32(text), packed.length, sizeOf(name, Buffer.byteLength(text)), name.length),
    ]);
    const offset = Buffer.concat(bodies).length;
    directory.push(Buffer.from('504b01021400', 'hex'), shared, Buffer.alloc(10), words(offset), Buffer.from(name));
    bodies.push(Buffer.from('504b0304', 'hex'), shared, Buffer.from(name), packed);
  }
  const [body, list] = [Buffer.concat(bodies), Buffer.concat(directory)];
  return Buffer.concat([
    body,
    list,
    words(0x06054b50, 0, Object.keys(parts).length * 0x10001, list.length, body.length),
    Buffer.alloc(2),
  ]);
}

function workbook(sheets, { properties = '', sizeOf } = {}) {
  const relation = (id, type, target) => `<Relationship Id="${id}" Type="x/${type}" Target="${target}"/>`;
  const names = Object.keys(sheets);
  return zip(
    {
      '_rels/.rels': `<Relationships>${relation('b', 'officeDocument', 'xl/workbook.xml')}</Relationships>`,
      'xl/_rels/workbook.xml.rels': `<Relationships>${relation('s', 'styles', 'styles.xml')}${relation('t', 'sharedStrings', '/xl/texts.xml')}${names.map((name) => relation(name, 'worksheet', `${name}.xml`)).join('')}</Relationships>`,
      'xl/workbook.xml': `<workbook><workbookPr ${properties}/>${names.map((name) => `<sheet name="${name}" r:id="${name}"/>`).join('')}</workbook>`,
      'xl/styles.xml':
        '<styleSheet><numFmt numFmtId="164" formatCode="00000"/><numFmt numFmtId="165" formatCode="#,##0.00 &quot;days&quot;;[Red]0"/><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>',
      'xl/texts.xml': '<sst><si><r><t>Zo</t></r><r><t>ë &amp; Al</t></r><rPh><t>aid</t></rPh></si></sst>',
      ...Object.fromEntries(names.map((name) => [`xl/${name}.xml`, `<x:worksheet>${sheets[name]}</x:worksheet>`])),
    },
    sizeOf,
  );
}

const texts = (...cells) =>
  `<row>${cells.map((cell) => `<c t="inlineStr"><is><t>${cell}</t></is></c>`).join('')}</row>`;
const HEADER = texts('name', 'zip', 'born', 'rent');
const PEOPLE = `${HEADER}<row r="4"><c t="s"><v>0</v></c><c s="2"><v>2134</v></c><c s="1"><v>46085</v></c><c s="3"><f>1+1</f><v>0.30000000000000004</v></c></row><row><c r="D5"><v>7</v></c></row>`;

describe('a workbook', () => {
  test('gives text, dates, leading zeros and numbers, from the sheet that has the table', async () =>
    expect(await read(workbook({ Notes: texts('Read me', 'first'), People: PEOPLE }))).toEqual([
      ['name', 'zip', 'born', 'rent'],
      ['Zoë & Al', '02134', '2026-03-04', 0.3],
      ['', '', '', 7],
    ]));

  test('may count days from 1904', async () =>
    expect((await read(workbook({ People: PEOPLE }, { properties: 'date1904="1"' })))[1][2]).toBe('2030-03-05'));

  test('with two such sheets needs one named', async () => {
    const file = workbook({ North: PEOPLE, South: HEADER + texts('Bo') });
    await expect(read(file)).rejects.toThrow('Set sheet to "North" or "South".');
    expect((await read(file, { sheet: 'south' }))[1]).toEqual(['Bo']);
  });

  test.each([
    [workbook({ A: PEOPLE }, { sizeOf: (name, size) => (name === 'xl/A.xml' ? 300e6 : size) }), '256 MiB'],
    [workbook({ A: PEOPLE }, { sizeOf: (name, size) => (name === 'xl/A.xml' ? 10 : size) }), 'not a whole'],
    [workbook({ A: `${HEADER}<row a="${'a'.repeat(2e6)}"/>` }), 'not a whole'],
    [workbook({ A: `${HEADER}<row><c><f>1+1</f></c></row>` }), 'Row 2: a formula'],
    [workbook({ A: `${HEADER}<row><c t="s"><v>9</v></c></row>` }), 'not a whole'],
    [zip({ 'word/document.xml': '<a/>' }), 'not a whole'],
  ])('refusal %#', (file, words) => expect(read(file)).rejects.toThrow(words));
});
