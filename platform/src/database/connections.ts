import pg from 'pg';
import { Fault } from '../domain/refusal.ts';
import { classify, DatabaseUnavailable } from './failures.ts';

/** Runs one statement and returns its rows. It rejects with a `pg.DatabaseError` or with `DatabaseUnavailable`. */
export type Sql = <Row extends pg.QueryResultRow = Record<string, unknown>>(
  text: string,
  values?: readonly unknown[],
) => Promise<Row[]>;

export interface Database {
  readonly pool: pg.Pool;
  readonly sql: Sql;
  transaction<Result>(body: (sql: Sql) => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}

const clientOptions = (url: string, name: string): pg.ClientConfig => ({
  connectionString: url,
  application_name: name,
  keepAlive: true,
  connectionTimeoutMillis: 5000,
  // Longer than the role's statement_timeout: this one only catches a server that has stopped answering.
  query_timeout: 20_000,
});

const PLATFORM_SCOPE = '-c hearth.scope=platform';

const sqlOn =
  (client: pg.ClientBase): Sql =>
  (text, values = []) =>
    client.query(text, [...values]).then(
      (result) => result.rows,
      (error: unknown) => Promise.reject(classify(error)),
    );

// A broken connection fails its query, which is where it is handled. Unheard, the event would end the process.
const ignore = () => {};

/** With `scope: 'platform'` the connections see all organizations' queues, and must go straight to Postgres. */
export function openDatabase(url: string, options: { name: string; size: number; scope?: 'platform' }): Database {
  const pool = new pg.Pool({
    ...clientOptions(url, options.name),
    ...(options.scope && { options: PLATFORM_SCOPE }),
    max: options.size,
    idleTimeoutMillis: 60_000,
  });
  pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));

  // pool.query would close the connection after every error, and conflicts are routine here.
  async function withClient<Result>(body: (sql: Sql) => Promise<Result>): Promise<Result> {
    const client = await pool.connect().catch((error: unknown) => Promise.reject(new DatabaseUnavailable(error)));
    const sql = sqlOn(client);
    let isReleased = false;
    let isBroken = false;
    try {
      // Work that timed out may still be running, and must not reach a connection that another tenant now has.
      return await body((text, values) =>
        isReleased ? Promise.reject(new Fault('The transaction is over')) : sql(text, values),
      );
    } catch (error) {
      isBroken = error instanceof DatabaseUnavailable;
      throw error;
    } finally {
      isReleased = true;
      client.release(isBroken);
    }
  }

  return {
    pool,
    sql: (text, values) => withClient((sql) => sql(text, values)),
    transaction: (body) =>
      withClient(async (sql) => {
        await sql('begin');
        try {
          const result = await body(sql);
          await sql('commit');
          return result;
        } catch (error) {
          if (!(error instanceof DatabaseUnavailable)) await sql('rollback');
          throw error;
        }
      }),
    close: () => pool.end(),
  };
}

/** A pooler refuses the option that sets the scope, or drops it, and would hand our locks and LISTEN to others. */
export async function checkDirect(platformScope: Database): Promise<void> {
  const rows = await platformScope
    .sql("select where current_setting('hearth.scope', true) = 'platform'")
    .catch((error: unknown) =>
      error instanceof DatabaseUnavailable && /unsupported startup parameter/.test(String(error.cause))
        ? []
        : Promise.reject(error),
    );
  if (rows.length === 0)
    throw new Fault('DATABASE_DIRECT_URL must reach Postgres itself. Only DATABASE_URL may go through a pooler.');
}

export interface Session {
  readonly sql: Sql;
  onNotification(listener: (notification: pg.Notification) => void): void;
  close(): Promise<void>;
}

/** One connection in the platform scope, for session locks and LISTEN. */
export async function openSession(url: string, name: string): Promise<Session> {
  const client = new pg.Client({ ...clientOptions(url, name), options: PLATFORM_SCOPE }).on('error', ignore);
  await client.connect().catch((error: unknown) => Promise.reject(new DatabaseUnavailable(error)));
  return {
    sql: sqlOn(client),
    onNotification: (listener) => client.on('notification', listener),
    close: () => client.end().catch(ignore),
  };
}
