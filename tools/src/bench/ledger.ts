import { addDays } from '@hearth/platform';
import { organizationNamed, signInLocally } from '../stack/accounts.ts';
import { StackDirectory } from '../stack/directory.ts';
import { startStack } from '../stack/stack.ts';
import { Bench, type Servers } from './bench.ts';
import { type Figures, inTurn, millisecondsOf, verify } from './measuring.ts';

const YEARS = 5;

/** A trial balance over a million lines, through the gateway. The lines are written by SQL: posting is measured elsewhere. */
export async function trialBalance(servers: Servers): Promise<Figures> {
  await using bench = await Bench.open(servers);
  const directory = new StackDirectory(servers.directory.file('trial-balance'));
  const environment = { ...process.env, DATABASE_URL: bench.url, ...bench.kafka };
  const { addresses } = bench.own(
    await startStack({
      directory,
      port: 0,
      processes: false,
      environment,
      signal: new AbortController().signal,
      progress() {},
    }),
  );
  const api = await signInLocally(addresses.url, directory.secrets, organizationNamed('Ledger'), 'org_admin');
  const { accounts } = await api.call<{ accounts: { account_id: string }[] }>('PUT', '/fa/standard-chart');

  // Each entry is for 1.00 to 100.00, from one of the first ten accounts to one of the rest, and they come in order of date.
  const entries = 100 * bench.scaled(5000);
  await bench.sql(
    `insert into fa.journal_lines (organization_id, journal_entry_id, line_number, entry_date, account_id, debit_cents, credit_cents, stream_id, version)
     select $1, lpad(to_hex(n), 32, '0')::uuid, line, date '2020-01-01' + (n::bigint * 365 * ${YEARS} / $3)::int,
       ($2::uuid[])[case line when 1 then 1 + n % 10 else 11 + n % (cardinality($2::uuid[]) - 10) end],
       (2 - line) * 100 * (1 + n % 100), (line - 1) * 100 * (1 + n % 100), $1, n
     from generate_series(0, $3::int - 1) n, (values (1), (2)) sides (line)`,
    [api.organizationId, accounts.map(({ account_id }) => account_id), entries],
  );
  await bench.sql('vacuum analyze fa.journal_lines');

  const path = `/fa/reports/trial-balance?as_of_date=${addDays('2020-01-01', 365 * YEARS)}`;
  return await inTurn({
    trial_balance_ms: () =>
      millisecondsOf(async () => {
        const { total_debit, total_credit } = await api.get<{ total_debit: number; total_credit: number }>(path);
        verify('The trial balance', [total_debit, total_credit], [50.5 * entries, 50.5 * entries]);
      }),
  });
}
