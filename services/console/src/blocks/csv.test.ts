import { expect, test } from 'vitest';
import { toCsv } from './csv.ts';

test.each([
  ['=1+1', `"'=1+1"`],
  ['+1', `"'+1"`],
  ['-1', `"'-1"`],
  ['@SUM(A1)', `"'@SUM(A1)"`],
  ['  =1', `"'  =1"`],
  ['\tx', `"'\tx"`],
  ['＝1', `"'＝1"`],
  ['a;=1', '"a;=1"'],
  ['say "hi",\nVũ', '"say ""hi"",\nVũ"'],
  [-12.5, '-12.5'],
])('%j is written as %j', (value, written) => expect(toCsv([[value, 1]])).toBe(`\uFEFF${written},1\r\n`));
