import { describe, expect, test } from 'vitest';
import { nested } from '../writing/values.ts';
import { examine } from './examine.ts';
import { isSound, problemsIn } from './problems.ts';

/** What the cores would list, for the reading alone. test/sync has the real ones. */
const LISTS = {
  '/rh/residences': [{ residence_id: 'alder', name: 'Alder House' }],
  '/rh/beds': [{ bed_id: 'bed-1', label: '1A' }],
  '/fa/accounts': [
    {
      account_id: 'cash',
      account_number: '1000',
      name: 'Cash',
      type: 'asset',
      cash_category: 'operating',
      is_active: true,
    },
    { account_id: 'rent', account_number: '4000', name: 'Rent', type: 'revenue' },
    { account_id: 'plan', account_number: '2100', name: '4000 b Payable', type: 'liability' },
  ],
};
const api = {
  get: async (path) => ({ fields: LISTS[path.split('?')[0]] ?? [], statements: [], unopened_accounts: [] }),
};

async function read(kind, text, options = {}) {
  const file = await examine(Buffer.from(text), { kind, ...options }, api, '2026-03-20');
  if (file.refusal) throw file.refusal;
  const units = await Array.fromAsync(file.units);
  const headings = file.columns.map(({ header, field }) => ({ header, field: field?.name }));
  return {
    ...file,
    units,
    rows: units.filter(isSound).flatMap(({ rows }) => rows.map(({ values }) => nested(values))),
    errors: units
      .flatMap((unit) => problemsIn(unit, headings))
      .flatMap(({ problems }) => problems.map(({ row, column, message }) => `${row} ${column}: ${message}`)),
  };
}

describe('residents', () => {
  const INES = {
    first_name: 'Inés',
    last_name: 'Marlowe',
    date_of_birth: '1990-05-14',
    residence: 'Alder House',
    residence_id: 'alder',
    bed: '1A',
    bed_id: 'bed-1',
    admission_date: '2026-03-04',
    payment_terms: { amount: 1200, frequency: 'monthly', start_date: '2026-03-04' },
  };

  test.each([
    'first_name,last_name,date_of_birth,residence,bed,admission_date,payment_terms.amount,payment_terms.frequency\nInés,Marlowe,1990-05-14,Alder House,1A,2026-03-04,1200,monthly',
    'Roster\n\n FIRST NAME ,Last-Name,D.O.B.,House,Bed #,Move-in date,Rent ($),Frequency\nInés,Marlowe,5/14/90,Alder House,1A,3/4/2026,"$1,200.00",Monthly\nTotal,,,,,,"$1,200.00",',
    'Name;Born;House;Bed;Admitted;Monthly rent\nMarlowe, Inés;14.05.1990;Alder House;1A;04.03.2026;1.200,00',
  ])('spelling %# gives the same row, and the same identity', async (text) => {
    const { rows, errors, units } = await read('residents', text);
    expect([rows, errors, units[0].identity]).toEqual([[INES], [], 'ines\nmarlowe\n1990-05-14']);
  });

  test('each problem names its row and column, and no cell', async () => {
    const { rows, errors } = await read(
      'residents',
      `Name,DOB,Phone,House,Bed,Admitted,Weekly rent
Al Ames,1990-01-01,,Alder House,1A,2026-03-01,185
Al Ames,1990-01-01
Bo Bell,1990-01-01,,Alder House,1a,2026-03-01,185
Cy de Cruz,32874,6.03E+09
Di Dunn,1/1/24,#N/A
Ed Eng,1990-01-01,,Adler House,1A,2025-01-01,18.555.0
Fay Fox,1990-01-01,,Alder House,1A,2026-03-01,1,850`,
    );
    expect(rows).toHaveLength(1);
    expect(errors).toEqual([
      '3 last_name: last_name gives the same name and date of birth as row 2.',
      '4 Bed: bed gives the same bed as row 2.',
      expect.stringMatching(/^5 DOB: .*serial number/),
      expect.stringMatching(/^5 Phone: .*lost its digits/),
      expect.stringMatching(/^5 Name: .*"Last, First"/),
      expect.stringMatching(/^6 DOB: .*either century/),
      expect.stringMatching(/^6 Phone: .*error/),
      expect.stringMatching(/^7 Weekly rent: .*two decimals/),
      expect.stringMatching(/^7 payment_terms.start_date: .*set rent_start_date/),
      '7 House: residence is not known (did you mean Alder House?). Add it first, or set create_missing.',
      expect.stringMatching(/^8 undefined: .*more cells/),
    ]);
  });

  test.each([
    ['name,dob\nAl Ames,03/04/1990', 'AMBIGUOUS_FILE', { row: 2, column: 'dob', option: 'date_order' }],
    ['name,dob,DOB\nAl Ames,1990-01-01,1991-01-01', 'AMBIGUOUS_FILE', { option: 'columns' }],
    ['name,age\nAl Ames,36', 'IMPORT_INCOMPLETE', { option: 'columns' }],
    ['name,dob', 'IMPORT_INCOMPLETE', undefined],
  ])('refusal %#', (text, code, details) => expect(read('residents', text)).rejects.toMatchObject({ code, details }));

  test('a remark that changes what a column means is not passed over, and neither is a title', async () => {
    const { rows, errors } = await read(
      'residents',
      'Name,DOB (yyyy-mm-dd),Phone (guardian)\nAl Ames,1990-01-01,6025550100\n"Bo Bell, MD",1990-01-01\nDr. Cole,1990-01-01',
    );
    expect([rows, errors.length]).toEqual([[{ first_name: 'Al', last_name: 'Ames', date_of_birth: '1990-01-01' }], 2]);
    await expect(read('bank', 'Date,Amount (EUR)\n2026-03-01,5')).rejects.toThrow('no column for amount');
  });

  test('what is left out, or looks like a Social Security number, is not kept with a row', async () => {
    const { units } = await read('residents', 'Name,DOB,Phone,SSN,Note\nAl Ames,soon,6025550100,123456789,Hi', {
      columns: '{"Phone":""}',
    });
    expect(units[0].rows[0].cells).toEqual(['Al Ames', 'soon', '', '', 'Hi']);
  });

  test('other columns are offered as typed custom fields, and leading zeros stay', async () => {
    const text = 'Who,dob,Case #,Sober since,Veteran?,Fee\nAl Ames,03/04/1990,00417,2026-01-05,Yes,(50.00)';
    const options = { columns: '{"who":"full_name"}', date_order: 'day_first' };
    const offered = await read('residents', text, options);
    expect(offered.columns.flatMap(({ offer }) => (offer ? `${offer.field_key} ${offer.field_type}` : []))).toEqual([
      'case text',
      'sober_since date',
      'veteran boolean',
      'fee number',
    ]);
    expect([offered.newFields, [...offered.warnings]]).toEqual([
      [],
      [expect.stringContaining('"Case #", "Sober since"')],
    ]);
    expect((await read('residents', text, { ...options, add_custom_fields: true })).rows).toEqual([
      {
        first_name: 'Al',
        last_name: 'Ames',
        date_of_birth: '1990-04-03',
        custom_fields: { case: '00417', sober_since: '2026-01-05', veteran: true, fee: -50 },
      },
    ]);
  });
});

describe('journal', () => {
  const sizes = ({ units }) => units.map(({ rows }) => rows.length);

  test('without numbers an entry ends where it balances, and two that are alike are two', async () => {
    const twice = '2026-03-01,Fee,1000 Cash,(5.00)\n,,Rent,5\n'.repeat(2);
    const file = await read('journal', `Date,Memo,Account,Amount\n${twice}`);
    expect([sizes(file), new Set(file.units.map(({ identity }) => identity)).size]).toEqual([[2, 2], 2]);
    expect(file.rows.slice(0, 2)).toMatchObject([
      { entry_date: '2026-03-01', account_id: 'cash', credit: 5 },
      { entry_date: '2026-03-01', account_id: 'rent', debit: 5 },
    ]);
  });

  test('the order of its lines, and a subtotal under them, make no difference', async () => {
    const [one, other] = ['1,2026-03-01,a,Cash,5,', '1,2026-03-01,b,4000 b Payable,,5'];
    const [first, second] = await Promise.all(
      [
        [one, other],
        [other, one, ',,,,$5.00,$5.00'],
      ].map((lines) => read('journal', ['Num,Date,Memo,Account,Debit,Credit', ...lines].join('\n'))),
    );
    expect([second.units.map(({ identity }) => identity), second.errors, first.rows[1].account_id]).toEqual([
      [first.units[0].identity],
      [],
      'plan',
    ]);
  });

  test('lines that balance by chance, beside one that cannot be read, are not an entry', async () => {
    const lines = ['Cash,1O0.00,', 'Cash,50,', 'Rent,,50', 'Rent,,100'].map((line) => `2026-03-01,${line}`);
    expect((await read('journal', ['Date,Account,Debit,Credit', ...lines].join('\n'))).rows).toEqual([]);
  });

  test('an entry stands or falls whole', async () => {
    const file = await read(
      'journal',
      'Entry,Date,Account number,Debit,Credit\n1,2026-03-01,1000,5,\n,,4000,,4\n2,2026-03-01,1000,5,\n2,2026-03-01,9,,5\n3,2026-03-02,1000,7,\n3,2026-03-02,4000,,7',
    );
    expect([sizes(file), file.rows.length, file.errors]).toEqual([
      [2, 2, 2],
      2,
      [
        expect.stringMatching(/^2 Debit: debit and credit differ by 1.00/),
        '3 undefined: It belongs with row 2, which is rejected.',
        '4 undefined: It belongs with row 5, which is rejected.',
        expect.stringMatching(/^5 Account number: account_number is not known/),
      ],
    ]);
  });
});

describe('bank', () => {
  const transactions = (close) =>
    [
      ['20260305120000[-7:MST]', '-12.50', 'Café &amp; Co'],
      ['20260317', '900', 'Rent'],
    ]
      .map(
        (values) =>
          `<STMTTRN>${['DTPOSTED', 'TRNAMT', 'NAME'].map((tag, place) => `<${tag}>${values[place]}${close ? `</${tag}>` : '\n'}`).join('')}</STMTTRN>`,
      )
      .join('');
  const statement = (close, asOf = '20260319') =>
    `<STMTRS><CURDEF>USD<BANKTRANLIST><DTEND>20260319${transactions(close)}</BANKTRANLIST><LEDGERBAL><BALAMT>987.50<DTASOF>${asOf}</LEDGERBAL></STMTRS>`;

  test.each([
    ['OFX 1', Buffer.from(`OFXHEADER:100\nCHARSET:1252\n\n<OFX>${statement(false)}</OFX>`, 'latin1')],
    [
      'CSV with a column for the direction',
      'Memo,Date,Amount,Type,Balance\nCafé & Co,3/5/26,12.50,debit,87.50\nRent,3/17/26,900,credit,987.50',
    ],
    ['OFX 2', `<?xml version="1.0"?><?OFX OFXHEADER="200"?><OFX>${statement(true)}</OFX>`],
    [
      'CSV with balances, latest first',
      'Date,Payee,Debit,Credit,Balance\n3/17/26,Rent,,900,987.50\n3/5/26,Café & Co,12.50,,87.50',
    ],
  ])('%s', async (_, file) => {
    const { rows, units, lack } = await read('bank', file);
    expect(rows).toMatchObject([
      { transaction_date: '2026-03-05', description: 'Café & Co', amount: -12.5 },
      { transaction_date: '2026-03-17', description: 'Rent', amount: 900 },
    ]);
    expect([units[0].whole, lack]).toEqual([
      { unopened: [], bank_account_id: 'cash', opening_balance: 100, closing_balance: 987.5 },
      undefined,
    ]);
  });

  test('a payee named Total is a transaction', async () =>
    expect((await read('bank', 'Payee,Date,Amount\nTOTAL,2026-03-01,-40\nTotal,,-40')).rows).toMatchObject([
      { amount: -40 },
    ]));

  test.each([
    [`<OFX>${statement(true, '20260320')}</OFX>`, 'Set opening_balance'],
    ['Date,Amount\n2026-03-05,1\n2026-03-06,x', 'whole or not at all. Row 3'],
  ])('file %# can be shown, and not imported', async (file, words) =>
    expect((await read('bank', file)).lack.message).toContain(words),
  );

  test.each([
    [`<OFX>${statement(true)}`, 'cut short'],
    [`<OFX>${statement(true).repeat(2)}</OFX>`, 'more than one account'],
    [`<OFX>${statement(true).replace('USD', 'EUR')}</OFX>`, 'US dollars'],
    ['Date,Amount,Balance\n2026-03-05,1,10\n2026-03-06,1,12', 'do not follow'],
  ])('refusal %#', (file, words) => expect(read('bank', file)).rejects.toThrow(words));
});
