import {
  ById,
  declarations,
  Id,
  Instant,
  Label,
  NotificationRequest,
  Page,
  paging,
  priorities,
  Shape,
} from '@hearth/contracts';
import { type Feature, found, mention, pageOf, plain, refuse, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { command, route, serviceRoute, stateView } from '../toolkit.ts';
import { notification, preferences, preferred, read, tell, usualChannels } from './notification.ts';
import { recipientsOf } from './recipients.ts';

const { Optional } = Type;

const SENT_BY_SERVICE = { topic: 'automation', title: 'A workflow has a message for you', priority: 'normal' } as const;
const TOPICS = [...declarations.notices, SENT_BY_SERVICE];
const MAX_READ_AT_ONCE = 1000;

const Notification = Shape({
  notification_id: Id,
  topic: Type.String(),
  title: Optional(Type.String()),
  message: Optional(Type.String()),
  link: Optional(Type.String()),
  priority: Label(priorities),
  created_at: Instant,
  read_at: Optional(Instant),
});

const Channels = Shape({ inbox: Type.Boolean(), email: Type.Boolean() });
const Preference = Shape({ topic: Type.String(), title: Type.String(), ...Channels.properties });

const asLabel = (title: string) => title.replace(/\{[\w.]+\}/g, '…');

const markRead = ({ execute, userId }: Work, id: string) =>
  execute(
    notification,
    id,
    (state) => (state.userId !== userId ? refuse('NOTIFICATION_NOT_FOUND') : state.readAt ? [] : [read({})]),
    undefined,
  );

export const notifications: Feature = {
  aggregates: [notification, preferences],
  views: [
    stateView('notifications', notification, ({ isInInbox, userId, createdAt, readAt, ...rest }, notification_id) =>
      isInInbox ? [{ ...rest, notification_id, user_id: userId, created_at: createdAt, read_at: readAt }] : [],
    ),
  ],
  routes: [
    route({
      method: 'GET',
      path: '/notifications',
      summary: 'List your notifications, latest first',
      permission: 'pf.self.view',
      live: ['notifications'],
      requestsPerMinute: 6000,
      query: Shape({ is_unread: Optional(Type.Boolean()), ...paging }),
      response: Page({ notifications: Type.Array(Notification), unread_count: Type.Integer() }),
      handle: ({ query }, { read: readViews, member }) =>
        readViews(async (db) => {
          const { window, counts } = pageOf(query);
          const unread = { user_id: member.userId, read_at: null };
          const where = query.is_unread ? unread : { user_id: member.userId };
          const rows = await db.notifications.findMany({
            where,
            orderBy: [{ created_at: 'desc' }, { notification_id: 'desc' }],
            ...window,
          });
          const unread_count = await db.notifications.count({ where: unread });
          return { notifications: rows.map(plain), unread_count, ...counts(await db.notifications.count({ where })) };
        }),
    }),

    command({
      method: 'POST',
      path: '/notifications/:id/read',
      summary: 'Mark one of your notifications as read',
      permission: 'pf.self.update',
      requestsPerMinute: 3000,
      params: ById,
      response: Shape({}),
      handle: ({ params }, work) => markRead(work, params.id).then(() => ({})),
    }),

    route({
      method: 'POST',
      path: '/notifications/read-all',
      summary: 'Mark your latest thousand unread notifications as read',
      permission: 'pf.self.update',
      response: Shape({ read_count: Type.Integer() }),
      async handle(_, { read: readViews, transact, member }) {
        const where = { user_id: member.userId, read_at: null };
        const rows = await readViews((db) =>
          db.notifications.findMany({ where, orderBy: { created_at: 'desc' }, take: MAX_READ_AT_ONCE }),
        );
        return transact(async (work) => ({
          read_count: (await Promise.all(rows.map((row) => markRead(work, row.notification_id)))).length,
        }));
      },
    }),

    route({
      method: 'GET',
      path: '/me/notification-preferences',
      summary: 'List the topics, and how you are told of each',
      permission: 'pf.self.view',
      response: Shape({ preferences: Type.Array(Preference) }),
      async handle(_, { inspect, member }) {
        const chosen = await inspect(({ find }) => find(preferences, member.userId));
        return {
          preferences: TOPICS.map(({ topic, title, priority = 'normal' }) => ({
            topic,
            title: asLabel(title),
            ...(chosen?.[topic] ?? usualChannels(priority)),
          })),
        };
      },
    }),

    route({
      method: 'PUT',
      path: '/me/notification-preferences/:topic',
      summary: 'Choose how you are told of a topic',
      permission: 'pf.self.update',
      params: Shape({ topic: Type.String({ maxLength: 100 }) }),
      body: Channels,
      response: Preference,
      handle: ({ params: { topic }, body }, { transact, member }) =>
        transact(async ({ append }) => {
          const { title } = found(
            TOPICS.find((each) => each.topic === topic),
            'NOTIFICATION_TOPIC_NOT_FOUND',
          );
          await append(preferences, member.userId, preferred({ topic, ...body }));
          return { topic, title: asLabel(title), ...body };
        }),
    }),

    serviceRoute({
      method: 'POST',
      path: '/service/notifications',
      summary: 'Tell users something that a workflow wrote',
      callers: 'any',
      body: NotificationRequest,
      status: 201,
      response: Shape({ recipient_count: Type.Integer() }),
      handle: (
        { body: { title, message, link, priority = 'normal', roles, user_ids, about_ids = [] } },
        { transact },
      ) =>
        transact(async (work) => {
          const recipients = await recipientsOf(work, { roles, userIds: user_ids });
          const key = work.newId();
          const text = { subjectId: key, details: { title, message } };
          const announcement = {
            key,
            topic: SENT_BY_SERVICE.topic,
            headline: SENT_BY_SERVICE.title,
            priority,
            link,
            text,
          };
          await mention(work, key, about_ids);
          await Promise.all(recipients.map((recipient) => tell(work, recipient, announcement)));
          return { recipient_count: recipients.length };
        }),
    }),
  ],
};
