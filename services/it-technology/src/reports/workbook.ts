import { crc32, deflateRawSync } from 'node:zlib';
import type { Cells } from './tables.ts';

// The least that ECMA-376 asks of a workbook: five XML parts in a ZIP file.

const OOXML = 'http://schemas.openxmlformats.org';
const SHEET_TYPES = 'application/vnd.openxmlformats-officedocument.spreadsheetml';
const MAIN = `xmlns="${OOXML}/spreadsheetml/2006/main"`;

/** XML cannot hold control characters, even escaped. */
const escaped = (text: string) =>
  text.replace(/[\p{Cc}\p{Noncharacter_Code_Point}]/gu, ' ').replace(/[<>&]/g, (char) => `&#${char.charCodeAt(0)};`);

/** An inline string is never read as a formula. */
const cellOf = (value: Cells[number]) =>
  typeof value === 'number'
    ? `<c><v>${value}</v></c>`
    : `<c t="inlineStr"><is><t xml:space="preserve">${escaped(value)}</t></is></c>`;

const relation = (type: string, target: string) =>
  `<Relationships xmlns="${OOXML}/package/2006/relationships">` +
  `<Relationship Id="rId1" Type="${OOXML}/officeDocument/2006/relationships/${type}" Target="${target}"/></Relationships>`;

const partsOf = (rows: readonly Cells[]) => ({
  '[Content_Types].xml':
    `<Types xmlns="${OOXML}/package/2006/content-types">` +
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
    `<Override PartName="/xl/workbook.xml" ContentType="${SHEET_TYPES}.sheet.main+xml"/>` +
    `<Override PartName="/xl/worksheets/sheet1.xml" ContentType="${SHEET_TYPES}.worksheet+xml"/></Types>`,
  '_rels/.rels': relation('officeDocument', 'xl/workbook.xml'),
  'xl/workbook.xml':
    `<workbook ${MAIN} xmlns:r="${OOXML}/officeDocument/2006/relationships">` +
    '<sheets><sheet name="Report" sheetId="1" r:id="rId1"/></sheets></workbook>',
  'xl/_rels/workbook.xml.rels': relation('worksheet', 'worksheets/sheet1.xml'),
  'xl/worksheets/sheet1.xml': `<worksheet ${MAIN}><sheetData>${rows
    .map((cells) => `<row>${cells.map(cellOf).join('')}</row>`)
    .join('')}</sheetData></worksheet>`,
});

function littleEndian(bytes: 2 | 4, ...values: number[]): Buffer {
  const buffer = Buffer.alloc(bytes * values.length);
  for (const [index, value] of values.entries()) buffer.writeUIntLE(value, index * bytes, bytes);
  return buffer;
}

const ZIP = { version: 20, deflate: 8, firstDayOf1980: 0x21, entry: 0x04034b50, listing: 0x02014b50, end: 0x06054b50 };

function zip(files: Readonly<Record<string, string>>): Buffer {
  const [entries, listings]: [Buffer[], Buffer[]] = [[], []];
  let offset = 0;
  for (const [path, text] of Object.entries(files)) {
    const [name, content] = [Buffer.from(path), Buffer.from(text)];
    const packed = deflateRawSync(content);
    const header = Buffer.concat([
      littleEndian(2, ZIP.version, 0, ZIP.deflate, 0, ZIP.firstDayOf1980),
      littleEndian(4, crc32(content), packed.length, content.length),
      littleEndian(2, name.length, 0),
    ]);
    const entry = Buffer.concat([littleEndian(4, ZIP.entry), header, name, packed]);
    const [lead, place] = [littleEndian(4, ZIP.listing), littleEndian(4, 0, offset)];
    listings.push(Buffer.concat([lead, littleEndian(2, ZIP.version), header, littleEndian(2, 0, 0, 0), place, name]));
    entries.push(entry);
    offset += entry.length;
  }
  const directory = Buffer.concat(listings);
  return Buffer.concat([
    ...entries,
    directory,
    littleEndian(4, ZIP.end),
    littleEndian(2, 0, 0, entries.length, entries.length),
    littleEndian(4, directory.length, offset),
    littleEndian(2, 0),
  ]);
}

export const WORKBOOK_TYPE = `${SHEET_TYPES}.sheet`;

export const workbookOf = (rows: readonly Cells[]): Buffer => zip(partsOf(rows));
