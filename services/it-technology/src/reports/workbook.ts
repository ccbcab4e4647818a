import writeXlsxFile from 'write-excel-file/node';
import type { Cells } from './tables.ts';

export const WORKBOOK_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';

/** Text is stored as text, so none of it is read as a formula. */
export const workbookOf = (rows: readonly Cells[]): Promise<Buffer> =>
  writeXlsxFile(
    rows.map((cells) => [...cells]),
    { sheet: 'Report' },
  ).toBuffer();
