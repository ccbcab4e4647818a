import { SchemasUnavailable } from '@hearth/contracts';
import pg from 'pg';
import { Fault, Outage, Refusal } from '../domain/refusal.ts';

/** The connection failed, so whether a write committed is not known. */
export class DatabaseUnavailable extends Outage {
  override readonly name = 'DatabaseUnavailable';
  constructor(cause: unknown) {
    super('Postgres cannot be reached', { cause });
  }
}

/** A unit was given up before it wrote anything. The cause may be its own code, a slow Postgres or a paused process. */
export class TooSlow extends Fault {
  override readonly name = 'TooSlow';
}

// Connection faults, exhausted resources, shutdowns, I/O errors, a standby after a failover, and refused sign-ins.
export const isOutageState = (state: string) => /^(08|53|57P|58|25006|25P03|28|3D000)/.test(state);

export const STATEMENT_TIMEOUT = '57014';

/** Sorts what the driver throws: an error in the statement stays as it is; anything else is an outage. */
export function classify(error: unknown): unknown {
  const isStatementError = error instanceof pg.DatabaseError && !isOutageState(error.code ?? '');
  return isStatementError || error instanceof DatabaseUnavailable ? error : new DatabaseUnavailable(error);
}

export const sqlState = (error: unknown) => (error instanceof pg.DatabaseError ? error.code : undefined);

export const violatedUniqueIndex = (error: unknown) =>
  error instanceof pg.DatabaseError && error.code === '23505' ? error.constraint : undefined;

const RACED_KEYS = new Set(['events_pkey', 'inbox_pkey', 'idempotency_keys_pkey', 'person_keys_pkey']);

/** Another writer was first. Deciding again from fresh state is safe, because nothing committed. */
export const isConflict = (error: unknown) =>
  RACED_KEYS.has(violatedUniqueIndex(error) ?? '') || sqlState(error) === '40001' || sqlState(error) === '40P01';

export const isLockTimeout = (error: unknown) => sqlState(error) === '55P03';

export const isTimeout = (error: unknown) => isLockTimeout(error) || sqlState(error) === STATEMENT_TIMEOUT;

/** Not the fault of the work at hand: a consumer pauses, and parks nothing. */
export const isOutage = (error: unknown) =>
  error instanceof Outage ||
  error instanceof SchemasUnavailable ||
  isLockTimeout(error) ||
  (error instanceof Refusal && error.code === 'OVERLOADED');
