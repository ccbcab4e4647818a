import { isRecord } from '@hearth/contracts';
import { PrismaPg } from '@prisma/adapter-pg';
import type { Database } from './connections.ts';
import { DatabaseUnavailable, isOutageState, STATEMENT_TIMEOUT } from './failures.ts';

/** The little that the platform needs of a service's generated Prisma client. */
export interface PrismaSession {
  $executeRaw(query: TemplateStringsArray, ...values: unknown[]): Promise<number>;
  $queryRaw<Rows>(query: TemplateStringsArray, ...values: unknown[]): Promise<Rows>;
}

export interface PrismaRoot<Db> {
  $transaction<Result>(
    body: (db: Db) => Promise<Result>,
    options: { maxWait: number; timeout: number },
  ): Promise<Result>;
  $disconnect(): Promise<void>;
}

export type PrismaFactory<Db> = (adapter: PrismaPg) => PrismaRoot<Db>;

export interface Reader<Db = unknown> {
  read<Result>(organizationId: string, body: (db: Db) => Promise<Result>, sites?: readonly string[]): Promise<Result>;
  close(): Promise<void>;
}

/**
 * Every read runs in an interactive transaction of its own: read-only, on one snapshot, with the organization set.
 * Prisma merges `findUnique` calls made in the same tick, and only the transaction keeps it from merging across tenants.
 */
export function createReader<Db extends PrismaSession>(
  database: Database,
  schema: string,
  factory: PrismaFactory<Db>,
): Reader<Db> {
  // Made on first use: its query compiler is the largest thing that a service loads.
  let root: PrismaRoot<Db> | undefined;
  return {
    async read(organizationId, body, sites) {
      root ??= factory(new PrismaPg(database.pool, { schema }));
      // Beginning and ending a read can fail for no other reason than the server.
      let isInBody = false;
      try {
        return await root.$transaction(
          async (db) => {
            await db.$executeRaw`set transaction isolation level repeatable read, read only`;
            await db.$executeRaw`select set_config('hearth.organization_id', ${organizationId}, true),
              set_config('hearth.sites', ${sites ? `{${sites.join()}}` : ''}, true)`;
            isInBody = true;
            const result = await body(db);
            isInBody = false;
            return result;
          },
          { maxWait: 5000, timeout: 15_000 },
        );
      } catch (error) {
        throw !isInBody || isConnectionLoss(error) ? new DatabaseUnavailable(error) : error;
      }
    },
    close: async () => root?.$disconnect(),
  };
}

/** Here it means that the code tried to write, and not that the server has become a standby. */
const READ_ONLY = '25006';
const UNREACHABLE = new Set(['ConnectionClosed', 'SocketTimeout', 'DatabaseNotReachable', 'TlsConnectionError']);

/** Prisma reports a lost connection under codes of its own, inside a raw query's error, or as the driver threw it. */
function isConnectionLoss(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const wrapped = 'meta' in error && isRecord(error.meta) ? error.meta.driverAdapterError : error;
  const { kind, originalCode } = wrapped instanceof Error && isRecord(wrapped.cause) ? wrapped.cause : {};
  return (
    UNREACHABLE.has(String(kind)) ||
    (isOutageState(String(originalCode)) && originalCode !== READ_ONLY) ||
    originalCode === STATEMENT_TIMEOUT ||
    /^(P10|P2024|P2028|ECONN|EPIPE)/.test('code' in error ? String(error.code) : '') ||
    /connection terminated|not queryable/i.test(error.message)
  );
}
