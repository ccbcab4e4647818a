import { expect, test } from 'vitest';
import { readDataset } from './read-dataset.ts';

const rows = [
  { amount: 12.5, code: '007', answers: { name: 'Zoë, Jr', is_new: true } },
  { amount: -3, answers: { name: 'Al' } },
];
const csv = 'amount,code,answers.name,answers.is_new\n12.50,007,"Zoë, Jr",TRUE\n-3,,Al,\n';

test.each([
  ['CSV', Buffer.from(csv)],
  [
    'with a byte-order mark, Windows line ends and blank rows',
    Buffer.from(`\ufeff\r\n${csv.replaceAll('\n', '\r\n,,,\r\n')}`),
  ],
  ['in UTF-16', Buffer.from(`\ufeff${csv}`, 'utf16le')],
  ['with semicolons', Buffer.from('amount;code;answers.name;answers.is_new\n12.50;007;Zoë, Jr;true\n-3;;Al;')],
  ['JSON', Buffer.from(JSON.stringify(rows))],
])('%s', (_, bytes) =>
  expect(readDataset(bytes)).toEqual({ rows, columns: ['amount', 'code', 'answers'], warnings: [] }),
);

test('what could be read two ways stays text, with a warning', () => {
  const { rows: read, warnings } = readDataset(Buffer.from('amount,day\n"1,250",03/04/2026\n5,2026-03-04'));
  expect([read[0], warnings.map(({ row, column }) => `${row} ${column}`)]).toEqual([
    { amount: '1,250', day: '03/04/2026' },
    ['1 amount', '1 day', '2 amount'],
  ]);
});

test("a spreadsheet's day number is pointed out", () =>
  expect(readDataset(Buffer.from('payment_date\n46085')).warnings).toMatchObject([{ row: 1, column: 'payment_date' }]));

test.each([
  [Buffer.from('name\nZoë', 'latin1'), 'INVALID_FILE_FORMAT', 'UTF-8'],
  ['a,b\n"1,2', 'INVALID_FILE_FORMAT', 'quote'],
  ['[{"a":1}', 'INVALID_FILE_FORMAT', 'JSON'],
  ['{"a":1}', 'INVALID_DATASET', 'list of objects'],
  ['My payments\na,b\n1,2', 'INVALID_DATASET', 'Column 1'],
  ['a,a.b\n1,2', 'INVALID_DATASET', 'Column 1'],
  ['a,__proto__\n1,2', 'INVALID_DATASET', 'Column 2'],
  ['a,b\n1,2,3', 'INVALID_DATASET', 'Row 1'],
  ['a,b\n', 'INVALID_DATASET', 'no rows'],
  [`a\n${'1\n'.repeat(10_001)}`, 'INVALID_DATASET', '10000 rows'],
])('bad file %# is refused', (file, code, words) =>
  expect(() => readDataset(Buffer.from(file))).toThrow(
    expect.objectContaining({ code, message: expect.stringContaining(words) }),
  ),
);
