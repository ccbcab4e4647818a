import { ById, FieldChanges, Id, Instant, Page, paging, payloadToJson, Shape } from '@hearth/contracts';
import { Type } from 'typebox';
import type { PrismaSession } from '../database/reader.ts';
import { found } from '../database/rows.ts';
import { pageOf } from '../http/lists.ts';
import type { MemberContext, MemberRoute, Route } from '../http/route.ts';
import type { Model } from '../store/store.ts';
import type { Entity } from './entity.ts';

const HistoryPage = Page({
  events: Type.Array(
    Shape({
      event_id: Id,
      event: Type.String(),
      recorded_at: Instant,
      user_id: Type.Optional(Id),
      correlation_id: Id,
      payload: Type.Optional(Type.Record(Type.String(), Type.Unknown(), { description: 'Of a published event' })),
    }),
  ),
});
const Paging = Shape(paging);
const CustomChanges = Shape({ custom_fields: FieldChanges });

interface StoredRow {
  readonly stream_type: string;
  readonly event_id: string;
  readonly event: string;
  readonly recorded_at: Date;
  readonly user_id: string | null;
  readonly correlation_id: string;
  readonly data: Record<string, unknown>;
}

/** What every entity has: reading one, its history, and changing its custom fields. */
export function routesOf(entity: Entity, aggregates: Model['aggregates']): Route[] {
  const { spec } = entity;
  const { path, permissions, isSiteAware, auditsReads } = spec;
  const name = `${/^[aeio]/i.test(spec.label) ? 'an' : 'a'} ${spec.label.toLowerCase()}`;
  const find = async (id: string, context: MemberContext) => found(await spec.find(id, context), spec.notFound);
  const one = { params: ById, isSiteAware };

  const read: MemberRoute<unknown, typeof ById> = {
    ...one,
    method: 'GET',
    path: `${path}/:id`,
    summary: `Read ${name}`,
    permission: permissions.view,
    auditsReads,
    response: entity.Record,
    handle: ({ params }, context) => find(params.id, context),
  };

  const change: MemberRoute<unknown, typeof ById> = {
    ...one,
    method: 'PATCH',
    path: `${path}/:id/custom-fields`,
    summary: `Change custom fields of ${name}`,
    permission: permissions.update,
    writes: entity,
    body: CustomChanges,
    response: entity.Record,
    async handle({ params }, context) {
      const record = await find(params.id, context);
      return context.transact(async () => record);
    },
  };

  const history: MemberRoute<PrismaSession, typeof ById, typeof Paging, typeof Paging, typeof HistoryPage> = {
    ...one,
    method: 'GET',
    path: `${path}/:id/history`,
    summary: `List what has happened to ${name}, latest first`,
    permission: permissions.view,
    query: Paging,
    response: HistoryPage,
    async handle({ params: { id }, query }, context) {
      await find(id, context);
      const { window, counts } = pageOf(query);
      // A site's or a user's id is also that of the service's own copy of it.
      const types = [...aggregates.keys()].filter((type) => !type.startsWith('directory_'));
      const rows = await context.read(
        (db) => db.$queryRaw<(StoredRow & { total: number })[]>`
          select stream_type, event_id, event, recorded_at, user_id, correlation_id, data, count(*) over ()::int as total
          from events where stream_type = any(${types}::text[] collate "C") and stream_id = ${id}::uuid
          order by recorded_at desc, stream_type, version desc offset ${window.skip} limit ${window.take}`,
      );
      const events = rows.map(({ stream_type, recorded_at, user_id, data, ...row }) => {
        const contract = aggregates.get(stream_type)?.events.get(row.event)?.contract;
        return {
          ...row,
          recorded_at: recorded_at.toISOString(),
          user_id: user_id ?? undefined,
          payload: contract && payloadToJson(contract.fields, data),
        };
      });
      return { events, ...counts(rows[0]?.total ?? 0) };
    },
  };
  return [read, change, history];
}
