import { expect, test } from 'vitest';
import { readStatement } from './statement-file.ts';
import { pairUp } from './transaction.ts';

const read = (text, options) => readStatement(Buffer.isBuffer(text) ? text : Buffer.from(text), options);
const PLAIN = 'Date,Description,Amount\n2026-03-05,Café Niño,-1250.40\n2026-03-17,"Rent, March",900\n';
const EXPECTED = [
  { date: '2026-03-05', cents: -125_040, description: 'Café Niño' },
  { date: '2026-03-17', cents: 90_000, description: 'Rent, March' },
];

test.each([
  ['plain', PLAIN],
  ['from Excel', `\ufeff${PLAIN.replaceAll('\n', '\r\n')},,\r\n`],
  ['in Windows-1252', Buffer.from(PLAIN, 'latin1')],
  ['in UTF-16', Buffer.from(`\ufeff${PLAIN}`, 'utf16le')],
  [
    'under a title, latest first',
    'Mesa Bank\n\n Posting Date ,Payee,Amount (USD),Balance\n3/17/26,"Rent, March",$900.00,1\n3/5/26,Café Niño,"($1,250.40)",2',
  ],
  [
    'in two columns',
    'Date\tDetails\tDebit\tCredit\n5 Mar 2026\tCafé Niño\t1,250.40\t\nMarch 17, 2026\tRent, March\t0.00\t900.00',
  ],
  ['the European way', 'sep=;\nDate;Description;Amount\n05.03.2026;Café Niño;1.250,40-\n17.03.2026;Rent, March;900,00'],
])('a statement %s', (_, file) => expect(read(file)).resolves.toEqual(EXPECTED));

test('what could be read in two ways is read as the caller says', async () => {
  expect(await read('Date,Amount\n03/05/2026,"1,250"', { date_order: 'day_first', decimal_mark: 'point' })).toEqual([
    { date: '2026-05-03', cents: 125_000, description: '' },
  ]);
});

test.each([
  ['Day,Sum', 'The file has no header'],
  ['Date,Amount,Amount\n2026-03-05,1,2', 'Row 1: two columns'],
  ['Date,Amount\n03/05/2026,1', 'Row 2, column "Date": the day and the month'],
  ['Date,Amount\n03/25/2026,1\n25/03/2026,1', 'Row 3: the date cannot'],
  ['Date,Amount\n2026-02-30,1', 'Row 2: the date cannot'],
  ['Date,Amount\n2026-03-05,1\nTotal,1', 'Row 3: the date cannot'],
  ['Date,Amount\n2026-03-05,1.005\n2026-03-06,1.50', 'Row 2: the amount cannot'],
  ['Date,Amount\n2026-03-05,1.250', 'Set decimal_mark'],
  ['Date,Amount\n2026-03-05,1e3', 'Row 2: the amount cannot'],
  ['Date,Amount\n2026-03-05,€5', 'Row 2: the amount cannot'],
  ['Date,Amount\n2026-03-05,1,250.00', 'Row 2: there are more cells'],
  ['Date,Debit,Credit\n2026-03-05,1,2', 'Row 2: the amount cannot'],
  ['Date,Amount,Description\n2026-03-05,1,"Open\n2026-03-06,2,Lost', 'a quotation mark'],
  [`Date,Amount\n${'2026-03-05,1\n'.repeat(2001)}`, 'more than 2000'],
])('refusal %#', (file, message) => expect(read(file)).rejects.toThrow(message));

test('a transaction is paired only with an entry that nothing else could be', () => {
  const bank = (transaction_date, amount_cents) => ({ transaction_date, amount_cents });
  const book = (journal_entry_id, entry_date, amount_cents) => ({ journal_entry_id, entry_date, amount_cents });
  const pairs = pairUp(
    [bank('2026-03-11', 1), bank('2026-03-12', 2), bank('2026-03-11', 3), bank('2026-03-11', 4), bank('2026-03-12', 4)],
    [
      book('ten days', '2026-03-01', 1),
      book('eleven days', '2026-03-01', 2),
      book('twin', '2026-03-10', 3),
      book('other twin', '2026-03-11', 3),
      book('wanted twice', '2026-03-10', 4),
    ],
  );
  expect(pairs.map(({ item }) => item.journal_entry_id)).toEqual(['ten days']);
});
