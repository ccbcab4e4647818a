import { Readable } from 'node:stream';
import { AuditChainPage, AuditEntry, ById, findEvent, Id, Instant, Line, Page, paging, Shape } from '@hearth/contracts';
import {
  asDate,
  consumer,
  csvLines,
  Download,
  type Feature,
  FileResponse,
  pageOf,
  refuse,
  type Tenant,
} from '@hearth/platform';
import { type Static, Type } from 'typebox';
import type { audit_entriesWhereInput } from '../../prisma/generated/models.ts';
import { type Db, openRoute, query, reactToAll, route } from '../toolkit.ts';
import { auditChain, auditEntry, EMPTY_CHAIN, feedEventOf, record } from './entry.ts';
import { feed, Sequence } from './feed.ts';
import { toEntry, view } from './rows.ts';

const { Optional } = Type;

const Filter = Shape({
  event: Optional(Line(100)),
  user_id: Optional(Id),
  correlation_id: Optional(Id),
  stream_id: Optional(Id),
  record_id: Optional(
    Type.Unsafe<string>({ ...Id, description: 'Entries that name this id anywhere, such as reads of a record' }),
  ),
  from: Optional(Instant),
  until: Optional(Instant),
});

const whereOf = ({
  event,
  user_id,
  correlation_id,
  stream_id,
  record_id,
  from,
  until,
}: Static<typeof Filter>): audit_entriesWhereInput => ({
  event: event && (findEvent(event)?.name ?? event),
  user_id,
  correlation_id,
  source_stream_id: stream_id,
  record_ids: record_id ? { has: record_id } : undefined,
  occurred_at: { gte: asDate(from), lt: asDate(until) },
});

const PAGE = 1000;
const MAX_EXPORTED = 500_000;

const entriesAfter = async (db: Db, after: number, where: audit_entriesWhereInput = {}) =>
  (
    await db.audit_entries.findMany({
      where: { AND: [where, { sequence: { gt: after } }] },
      orderBy: { sequence: 'asc' },
      take: PAGE,
    })
  ).map(toEntry);

const COLUMNS = [
  'sequence',
  'occurred_at',
  'event',
  'user_id',
  'site_id',
  'stream_id',
  'correlation_id',
  'event_id',
  'hash',
] as const;

async function* asCsv({ read }: Tenant<Db>, where: audit_entriesWhereInput) {
  const users = await read((db) => db.users.findMany({ select: { user_id: true, name: true } }));
  const names = new Map(users.map(({ user_id, name }) => [user_id, name]));
  yield csvLines([[...COLUMNS, 'user_name', 'payload']]);
  for (let after: number | undefined = 0; after !== undefined; ) {
    const from: number = after;
    const entries = await read((db) => entriesAfter(db, from, where));
    const rows = entries.map((entry) => [
      ...COLUMNS.map((column) => entry[column]),
      names.get(entry.user_id ?? ''),
      JSON.stringify(entry.payload),
    ]);
    yield csvLines(rows, { isFirst: false });
    after = entries[PAGE - 1]?.sequence;
  }
}

const routes = [
  feed,

  query({
    path: '/audit-entries',
    summary: 'Search the log of events, denials and reads, newest first',
    permission: 'pf.audit.view',
    query: Shape({ ...Filter.properties, ...paging }),
    response: Page({ audit_entries: Type.Array(AuditEntry) }),
    async handle({ query }, db) {
      const { window, counts } = pageOf(query);
      const where = whereOf(query);
      const rows = await db.audit_entries.findMany({
        where,
        orderBy: [{ occurred_at: 'desc' }, { event_id: 'desc' }],
        ...window,
      });
      return { audit_entries: rows.map(toEntry), ...counts(await db.audit_entries.count({ where })) };
    },
  }),

  route({
    method: 'GET',
    path: '/audit-export',
    summary: 'Download the entries that a search finds, as CSV, oldest first',
    permission: 'pf.audit.export',
    auditsReads: true,
    requestsPerMinute: 10,
    query: Filter,
    response: FileResponse,
    async handle({ query }, context) {
      const { _count, _max } = await context.read((db) =>
        db.audit_entries.aggregate({ where: whereOf(query), _count: true, _max: { sequence: true } }),
      );
      if (_count > MAX_EXPORTED) throw refuse('EXPORT_TOO_LARGE', { count: _count, max_entries: MAX_EXPORTED });
      const lines = asCsv(context, { ...whereOf(query), sequence: { lte: _max.sequence ?? 0 } });
      return new Download('audit.csv', 'text/csv; charset=utf-8', Readable.from(lines));
    },
  }),

  openRoute({
    method: 'GET',
    path: '/organizations/:id/audit-chain',
    summary: "Read an organization's audit entries in order, to check their hashes",
    permission: 'operator',
    requestsPerMinute: 6000,
    params: ById,
    query: Shape({ after: Optional(Sequence) }),
    response: AuditChainPage,
    async handle({ params: { id }, query: { after = 0 } }, { tenant }) {
      // The end is read first, so that every entry up to it is there.
      const end = (await tenant(id).inspect(({ find }) => find(auditChain, id))) ?? EMPTY_CHAIN;
      return { end, entries: await tenant(id).read((db) => entriesAfter(db, after)) };
    },
  }),
];

export const audit: Feature = {
  aggregates: [auditEntry, auditChain],
  views: [view],
  consumers: [consumer('audit', [reactToAll((event, work) => record(work, feedEventOf(event)))])],
  routes,
};
