import { expect, test } from 'vitest';
import { csvLines } from './files.ts';

test.each([
  ['=1+1', "'=1+1"],
  ['  @SUM(A1)', "'  @SUM(A1)"],
  ['+1', "'+1"],
  ['-1', "'-1"],
  ['\uff1d1', "'\uff1d1"],
  ['\t=1', '"\'\t=1"'],
  ['a;=1', '"a;=1"'],
  ['a",=1', '"a"",=1"'],
  ['a\n=1', '"a\n=1"'],
  [-5, '-5'],
  [false, 'false'],
])('the cell %j is written %j', (cell, written) =>
  expect(csvLines([[cell, undefined]], { isFirst: false })).toBe(`${written},\r\n`),
);
