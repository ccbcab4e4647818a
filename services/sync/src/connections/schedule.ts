import { addMinutes, type Work } from '@hearth/platform';
import { requestRun } from '../runs/orchestrator.ts';
import { timer } from '../toolkit.ts';
import { type Connection, connection } from './connection.ts';

const RECONCILE_EVERY_MINUTES = 24 * 60;

export function scheduleNext(
  { schedule, now }: Work,
  { connection_id, revision, sync_every_minutes }: Connection,
): void {
  if (sync_every_minutes)
    schedule(syncOnSchedule, { connectionId: connection_id, revision }, addMinutes(now, sync_every_minutes));
}

/** A delta, and once a day a reconciliation. A turn is passed if the connection is busy, or cannot sign in. */
export const syncOnSchedule = timer<{ connectionId: string; revision: number }>(
  'sync_on_schedule',
  async ({ connectionId, revision }, work) => {
    const state = await work.load(connection, connectionId);
    if (state.revision !== revision || state.status === 'removed') return;
    scheduleNext(work, state);
    if (state.status !== 'active' || state.runIds.length > 0) return;
    const isDue = (state.reconciledAt ?? '') < addMinutes(work.now, -RECONCILE_EVERY_MINUTES);
    await requestRun(work, work.newId(), state, {
      mode: isDue ? 'reconciliation' : 'delta',
      started_by: state.owner_id,
    });
  },
);
