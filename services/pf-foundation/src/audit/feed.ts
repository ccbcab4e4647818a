import { cores, eventsSelectedBy, FeedPage, Instant, isSelected, Shape } from '@hearth/contracts';
import { asDate, checkSelector, maySeeEventsOf } from '@hearth/platform';
import { Type } from 'typebox';
import { route } from '../toolkit.ts';
import { toEntry } from './rows.ts';

export const Sequence = Type.Integer({ minimum: 0, maximum: Number.MAX_SAFE_INTEGER });

export const feed = route({
  method: 'GET',
  path: '/feed',
  summary: "Read your organization's events in order, from where you left off",
  permission: 'pf.feed.view',
  live: ['audit_entries'],
  requestsPerMinute: 600,
  query: Shape({
    after: Type.Optional(Sequence),
    events: Type.Optional(
      Type.String({
        pattern: '^[a-z0-9_.*]+(,[a-z0-9_.*]+){0,49}$',
        maxLength: 3000,
        description: 'Names, aliases or patterns, separated by commas',
      }),
    ),
    from: Type.Optional(Instant),
    limit: Type.Optional(Type.Integer({ minimum: 1, maximum: 1000, default: 100 })),
  }),
  response: FeedPage,
  async handle({ query: { after = 0, events, from, limit = 100 } }, { member, read }) {
    const selectors = events?.split(',');
    for (const selector of selectors ?? []) checkSelector('events', selector);
    const where = {
      sequence: { gt: after },
      publisher: { in: Object.keys(cores).filter((core) => maySeeEventsOf(member, core)) },
      event: selectors && { in: selectors.flatMap(eventsSelectedBy).map(({ name }) => name) },
      occurred_at: { gte: asDate(from) },
    };
    const { entries, end } = await read(async (db) => ({
      entries: (await db.audit_entries.findMany({ where, orderBy: { sequence: 'asc' }, take: limit })).map(toEntry),
      end: Number((await db.audit_entries.aggregate({ _max: { sequence: true } }))._max.sequence ?? 0),
    }));
    const last = entries.length === limit ? entries.at(-1)?.sequence : undefined;
    return {
      events: entries.filter(
        ({ event, payload }) => selectors?.some((selector) => isSelected(selector, event, payload)) ?? true,
      ),
      cursor: last ?? Math.max(after, end),
      has_more: last !== undefined && last < end,
    };
  },
});
