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
  expect(readDataset(bytes)).resolves.toEqual({ rows, columns: ['amount', 'code', 'answers'], warnings: [] }),
);

test('amounts and dates are read as people write them, under a title', async () => {
  const file = 'My payments\nPayment Amount,Paid On,Payer\n"$1,250.00",3/4/2026,Zoë\n(5.00),3/25/2026,Al';
  expect(await readDataset(Buffer.from(file, 'latin1'))).toMatchObject({
    rows: [
      { payment_amount: 1250, paid_on: '2026-03-04', payer: 'Zoë' },
      { payment_amount: -5, paid_on: '2026-03-25', payer: 'Al' },
    ],
    warnings: [{ message: expect.stringContaining('Windows-1252') }, { message: expect.stringContaining('Row 2') }],
  });
});

test('what could be read two ways is read as the caller says', async () => {
  const file = Buffer.from('day\n03/04/2026');
  await expect(readDataset(file)).rejects.toMatchObject({ code: 'AMBIGUOUS_FILE', details: { option: 'date_order' } });
  expect((await readDataset(file, { date_order: 'day_first' })).rows).toEqual([{ day: '2026-04-03' }]);
});

test("a spreadsheet's day number is pointed out", async () =>
  expect((await readDataset(Buffer.from('payment_date\n46085'))).warnings).toMatchObject([
    { row: 1, column: 'payment_date' },
  ]));

test.each([
  ['a,b\n"1,2', 'INVALID_FILE_FORMAT', 'quotation mark'],
  ['[{"a":1}', 'INVALID_FILE_FORMAT', 'JSON'],
  ['{"a":1}', 'INVALID_DATASET', 'list of objects'],
  ['a,a.b\n1,2', 'INVALID_DATASET', 'Column 1'],
  ['a,__proto__\n1,2', 'INVALID_DATASET', 'Column 2'],
  ['a,b\n1,2,3', 'INVALID_DATASET', 'Row 1'],
  ['a,b\n', 'INVALID_DATASET', 'no rows'],
  [`a\n${'1\n'.repeat(10_001)}`, 'INVALID_DATASET', '10000 rows'],
])('bad file %# is refused', (file, code, words) =>
  expect(readDataset(Buffer.from(file))).rejects.toThrow(
    expect.objectContaining({ code, message: expect.stringContaining(words) }),
  ),
);
