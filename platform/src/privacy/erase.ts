import pg from 'pg';
import { draftOf } from '../database/view-writer.ts';
import { Fault } from '../domain/refusal.ts';
import { project } from '../domain/view.ts';
import { History } from '../store/history.ts';
import type { Store } from '../store/store.ts';
import { PersonKeys } from './person-keys.ts';

/**
 * Destroys one person's key in this service, and everything made from what it sealed: snapshots, stored replies and
 * view rows, which are folded again without the personal parts. Records that mention them go the same way.
 * Resolves to the number of streams that held any.
 */
export async function erasePerson(store: Store, organizationId: string, subjectId: string): Promise<number> {
  let streams = await destroyKey(store, organizationId, subjectId);
  const mentioning = await store.exclusively(organizationId, (sql) =>
    sql<{ subject_id: string }>(
      `select subject_id from mentions m where organization_id = $1 and $2 = any(mentioned_ids) and not exists (
         select from person_keys k where k.organization_id = $1 and k.subject_id = m.subject_id and k.erased_at is not null)`,
      [organizationId, subjectId],
    ),
  );
  for (const { subject_id } of mentioning) streams += await destroyKey(store, organizationId, subject_id);
  return streams;
}

function destroyKey(store: Store, organizationId: string, subjectId: string): Promise<number> {
  const { model, clock } = store.context;
  return store.exclusively(organizationId, async (sql) => {
    await sql(
      `insert into person_keys (organization_id, subject_id, erased_at) values ($1, $2, $3)
       on conflict (organization_id, subject_id) do update
       set wrapped_key = null, erased_at = coalesce(person_keys.erased_at, excluded.erased_at)`,
      [organizationId, subjectId, clock.now()],
    );
    await sql('update idempotency_keys set sealed_reply = null where organization_id = $1 and $2 = any(subject_ids)', [
      organizationId,
      subjectId,
    ]);
    const streams = await sql<{ stream_type: string; stream_id: string }>(
      'select distinct stream_type, stream_id from events where organization_id = $1 and subject_id = $2',
      [organizationId, subjectId],
    );
    const keys = new PersonKeys(store.sealerOf(organizationId));
    for (const { stream_type, stream_id } of streams) {
      const aggregate = model.aggregates.get(stream_type);
      if (!aggregate) throw new Fault(`This version cannot erase from ${stream_type} streams`);
      await sql('delete from snapshots where organization_id = $1 and stream_id = $2 and stream_type = $3', [
        organizationId,
        stream_id,
        stream_type,
      ]);
      const views = model.viewsOf(aggregate);
      for (const table of new Set(views.map((view) => view.table))) {
        for (const target of [pg.escapeIdentifier(table), draftOf(table)]) {
          await sql(`delete from ${target} where organization_id = $1 and stream_id = $2`, [organizationId, stream_id]);
        }
      }
      const history = new History(aggregate, { only: stream_id });
      for (let isLast = false; !isLast; ) {
        const page = await history.next(sql, keys);
        for (const [table, rows] of project(views, ...page.runs)) {
          await sql('select write_view($1, $2, $3)', [organizationId, table, JSON.stringify(rows)]);
        }
        ({ isLast } = page);
      }
    }
    return streams.length;
  });
}
