import { declarations, type FeedEvent, holds, valueAt } from '@hearth/contracts';
import type { Work } from '@hearth/platform';
import type { Db } from '../toolkit.ts';
import { tell } from './notification.ts';
import { recipientsOf } from './recipients.ts';

const noticesByEvent = Map.groupBy(declarations.notices, ({ event }) => event);

export const noticesOf = ({ event, payload }: FeedEvent) =>
  noticesByEvent.get(event)?.filter(({ when = {} }) => payload && holds(when, payload)) ?? [];

const asText = (value: unknown) =>
  typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' ? String(value) : '';

export const fill = (template: string, payload: unknown, write = (text: string) => text) =>
  template.replace(/\{([\w.]+)\}/g, (_, path: string) => write(asText(valueAt(payload, path))));

export const inWords = (code: string) => code.replaceAll('_', ' ');

/** Tells those whom the cores have declared for this event. */
export async function tellOf(work: Work<Db>, event: FeedEvent): Promise<void> {
  const { payload, event_id, occurred_at, site_id } = event;
  for (const { topic, title, link, priority = 'normal', to, once } of noticesOf(event)) {
    const occasion = once
      ? [
          Math.floor(Date.parse(occurred_at) / (once.minutes * 60_000)),
          ...once.per.map((field) => valueAt(payload, field)),
        ]
      : event_id;
    const announcement = {
      key: JSON.stringify([topic, occasion]),
      topic,
      priority,
      headline: fill(title, payload, inWords),
      link: link && fill(link, payload),
    };
    const recipients = await recipientsOf(work, {
      ...to,
      userIds: to.users?.flatMap((field) => valueAt(payload, field)),
      siteId: site_id,
    });
    await Promise.all(recipients.map((recipient) => tell(work, recipient, announcement)));
  }
}
