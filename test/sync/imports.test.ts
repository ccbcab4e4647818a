import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { addDays } from '@hearth/platform';
import { ApiClient } from '@hearth/platform/runtime';
import { eventually, newTenant, sharedStack } from '@hearth/platform/testing';
import { queryOnce } from '@hearth/tools';
import { expect, test } from 'vitest';
import writeXlsx from 'write-excel-file/node';
import { hearth, scratchFolder } from '../support/cli.ts';
import { ended, imported, rowCounts, send } from './steps.ts';

const stack = sharedStack();
const today = new Date().toISOString().slice(0, 10);
const countOf = async (api, path) => (await api.get(path)).total_count;

test('residents are admitted and billed, rejected rows come back to mend, and nothing is made twice', async () => {
  const tenant = await newTenant();
  const { admin } = tenant;
  const file = `Name,DOB,House,Bed,Admitted,Weekly rent,Case no
"Marlowe, Inés",5/14/1990,Alder House,1A,${today},$185.00,00417
Al Ames,3/4/1985,Alder House,1B,${today},lots,=1+1
Bo Bell,1/2/1970,,,,,
`;
  const options = { create_missing: true, add_custom_fields: true };
  const preview = await send(admin, 'import-previews', 'residents', file, options);
  expect([preview.rejected_count, preview.rows.length, await countOf(admin, '/rh/residents')]).toEqual([1, 2, 0]);

  const first = await imported(admin, 'residents', file, options);
  expect([rowCounts(first), first.problems]).toMatchObject([
    [2, 0, 1],
    [{ row: 3, column: 'Weekly rent', code: 'VALIDATION_FAILED' }],
  ]);
  const { residents } = await admin.get('/rh/residents?search=Marlowe');
  expect(residents).toMatchObject([
    { first_name: 'Inés', date_of_birth: '1990-05-14', custom_fields: { case_no: '00417' } },
  ]);
  await eventually(async () =>
    expect(await admin.get(`/fa/episode-balance?episode_id=${residents[0].current_episode_id}`)).toMatchObject({
      current_balance: 185,
    }),
  );

  const rejected = String(await admin.get(`/sync/imports/${first.import_id}/rejected-rows`));
  expect(rejected.split('\r\n')[1]).toMatch(
    new RegExp(`^"Row 3: weekly_rent .*",Al Ames,1985-03-04,Alder House,1B,${today},lots,'=1\\+1$`),
  );
  expect(rowCounts(await imported(admin, 'residents', rejected.replace(',lots,', ',200,'), options))).toEqual([
    1, 0, 0,
  ]);
  expect((await admin.get('/rh/residents?search=Ames')).residents[0].custom_fields).toEqual({ case_no: '=1+1' });

  const again = Buffer.from(`\ufeff${file.replace('lots', '200').replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(rowCounts(await imported(await tenant.as('house_manager'), 'residents', again))).toEqual([0, 3, 0]);
  expect(
    await Promise.all(['residents', 'residences', 'beds', 'episodes'].map((name) => countOf(admin, `/rh/${name}`))),
  ).toEqual([3, 1, 2, 2]);

  // A core's refusal is a row's problem too.
  const taken = await imported(
    admin,
    'residents',
    `Name,DOB,Bed,Admitted,Weekly rent\nCy Cole,1980-01-01,1A,${today},185`,
  );
  expect(taken.problems).toMatchObject([{ row: 2, code: 'BED_OCCUPIED' }]);
  await eventually(async () => expect(await tenant.published('sync_import_finished')).toHaveLength(4));

  // Erasing him takes his rejected row with it, and the file brings him back no more.
  const [{ resident_profile_id }] = (await admin.get('/rh/residents?search=Cole')).residents;
  expect(
    (await hearth(['erase', resident_profile_id, '--org', tenant.id, '--reason', 'Asked', '--yes', '--dir', stack.dir]))
      .status,
  ).toBe(0);
  expect(await queryOnce(stack.database_url, "select from sync.problems where cells::text like '%Cole%'")).toEqual([]);
  expect(rowCounts(await imported(admin, 'residents', 'Name,DOB\nCy Cole,1980-01-01'))).toEqual([0, 1, 0]);
});

test('contacts, patients and employees are imported, past the rate limit and with the rights of whoever asks', async () => {
  const tenant = await newTenant({ keepRateLimits: true });
  const { admin } = tenant;
  await admin.post('/ce/contacts', { first_name: 'Kin', last_name: 'Known', phone: '602 555 0100' });
  const strangers = Array.from({ length: 110 }, (_, index) => `Guest,No ${index},,,,`);
  const contacts = [
    'first,last,phone,street,city,zip',
    'Kin,Known,6025550100,,,',
    'Kid,Known,6025550100,1 Elm St,Boston,02134',
    ...strangers,
  ].join('\n');
  const first = await imported(admin, 'contacts', contacts);
  expect([rowCounts(first), first.problems]).toMatchObject([[111, 0, 1], [{ row: 2, code: 'DUPLICATE_CONTACT' }]]);
  expect((await admin.get('/ce/contacts?search=Kid')).contacts[0].addresses).toEqual([
    { kind: 'home', line1: '1 Elm St', city: 'Boston', postal_code: '02134' },
  ]);

  const born = { value: new Date('1984-09-02'), format: 'mm/dd/yyyy' };
  const workbook = await writeXlsx([
    ['Last name', 'First name', 'Birth date', 'Sex', 'Address', 'City', 'State', 'ZIP'],
    ['Haverkamp', 'Odile', born, 'F', '2 Oak St', 'Newark', 'nj', { value: 7102, format: '00000' }],
  ]).toBuffer();
  const { key } = await admin.post('/pf/api-keys', {
    name: 'Intake',
    grants: ['sync.imports.*', 'pm.patients.create'],
  });
  const integrator = new ApiClient(stack.url, key);
  expect(rowCounts(await imported(integrator, 'patients', workbook))).toEqual([1, 0, 0]);
  expect((await admin.get('/pm/patients')).patients).toMatchObject([
    { date_of_birth: '1984-09-02', sex: 'female', address: { state: 'NJ', postal_code: '07102' } },
  ]);
  await expect(send(integrator, 'imports', 'contacts', contacts)).rejects.toMatchObject({ code: 'ACCESS_DENIED' });
  await expect(integrator.get(`/sync/imports/${first.import_id}/problems`)).rejects.toMatchObject({
    code: 'IMPORT_NOT_FOUND',
  });
  await expect(
    (await tenant.as('admissions')).get(`/sync/imports/${first.import_id}/rejected-rows`),
  ).rejects.toMatchObject({ code: 'ACCESS_DENIED' });

  const staff = 'Employee name,Hired,Title,Dept\nAl Ames,2024-02-01,Cook,Kitchen\nBo Bell,2025-06-01,Cook,Kitchen';
  expect(rowCounts(await imported(admin, 'employees', staff))).toEqual([0, 0, 2]);
  expect(rowCounts(await imported(admin, 'employees', staff, { create_missing: true }))).toEqual([2, 0, 0]);
  expect([await countOf(admin, '/hr/positions'), await countOf(admin, '/hr/employees?job_title=Cook')]).toEqual([1, 2]);
});

test('the command brings in accounts, entries and a statement', async () => {
  const [folder, org] = [scratchFolder(), `books-${Date.now()}`];
  const day = addDays(today, -1);
  async function run(kind, text, ...flags) {
    writeFileSync(join(folder, `${kind}.csv`), text);
    const { stdout, ...rest } = await hearth([
      'import',
      kind,
      join(folder, `${kind}.csv`),
      '--dir',
      stack.dir,
      '--org',
      org,
      ...flags,
    ]);
    return { ...rest, stdout, ...(flags.includes('--json') && JSON.parse(stdout)) };
  }

  expect(await run('accounts', 'Number,Name,Type\n1015,Savings,Bank\n4950,Bake sales,Income')).toMatchObject({
    status: 0,
    stdout: '2 rows were added, 0 had been before, and 0 were rejected.\n',
  });
  expect(await run('journal', 'Date,Account,Amount\n03/04/2026,1015,1', '--dry-run', '--json')).toMatchObject({
    status: 1,
    rows: [],
    errors: [
      {
        row: 2,
        column: 'Date',
        code: 'AMBIGUOUS_FILE',
        message: expect.stringContaining('Set --date-order to month_first or day_first'),
      },
    ],
  });
  // 4300 is of the standard chart, and is not open yet.
  const entries = `Date;Memo;Account;Debit;Credit\n${day};Fair;Savings;1.200,50;\n${day};Fair;4300;;1.200,50\n${day};Lost;7;1;`;
  const posted = await run('journal', entries, '--json');
  expect(posted).toMatchObject({
    rows: [{ debit: 1200.5 }, { credit: 1200.5 }],
    errors: [{ row: 4, column: 'Account' }],
    created_count: 2,
  });
  expect(readFileSync(posted.rejected_file, 'utf8')).toContain(`${day},Lost,7,1,`);

  const admin = new ApiClient(stack.url, (await hearth(['token', '--dir', stack.dir, '--org', org])).stdout.trim());
  expect(rowCounts(await imported(admin, 'journal', entries))).toEqual([0, 2, 1]);
  expect((await admin.get('/fa/journal-entries')).journal_entries).toMatchObject([
    { description: 'Fair', total_debit: 1200.5 },
  ]);

  // A mended entry that is just like one of its file is neither skipped in silence nor posted unasked.
  const mended = (memo) =>
    `import_problem,Date,Memo,Account,Amount\nRow 4,${day},${memo},Savings,1200.50\nRow 5,${day},${memo},4300,-1200.50`;
  expect((await imported(admin, 'journal', mended('Fair'))).problems[0]).toMatchObject({ code: 'REPEATED_ROW' });
  expect([
    rowCounts(await imported(admin, 'journal', mended('Fair 2'))),
    rowCounts(await imported(admin, 'journal', mended('Fair 2'))),
  ]).toEqual([
    [2, 0, 0],
    [0, 2, 0],
  ]);

  await admin.post('/fa/accounts', {
    account_number: '1016',
    name: 'Reserve',
    type: 'asset',
    cash_category: 'reserve',
  });
  const statement = `Date,Description,Amount\n${day},-Fee,(5.00)`;
  const options = { bank_account: 'reserve', closing_balance: 95 };
  await expect(send(admin, 'imports', 'bank', statement, { bank_account: '1016' })).rejects.toMatchObject({
    details: { option: 'opening_balance' },
  });
  expect(rowCounts(await ended(admin, await send(admin, 'imports', 'bank', statement, options)))).toEqual([1, 0, 0]);
  expect(rowCounts(await imported(admin, 'bank', statement, { bank_account: '1016' }))).toEqual([0, 1, 0]);
  expect((await admin.get('/fa/bank-transactions')).transactions).toMatchObject([
    { amount: 100 },
    { amount: -5, description: '-Fee' },
  ]);
});
