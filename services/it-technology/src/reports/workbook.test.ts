import { readSheet } from 'read-excel-file/node';
import { expect, test } from 'vitest';
import { workbookOf } from './workbook.ts';

test('a workbook reads back with numbers as numbers, a formula as text, and nothing that XML forbids', async () => {
  const file = await workbookOf([
    ['=1+1', '<é & \u0007>'],
    [-5.25, '007'],
  ]);
  expect(await readSheet(file)).toEqual([
    ['=1+1', '<é & >'],
    [-5.25, '007'],
  ]);
});
