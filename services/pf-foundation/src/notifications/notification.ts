import type { priorities } from '@hearth/contracts';
import { aggregate, derivedId, internal, type Work } from '@hearth/platform';
import { queueMail } from '../mail/mail.ts';

interface Text {
  readonly title?: string;
  readonly message?: string;
}

export interface Announcement {
  /** Whoever has had one with this key is not told again. */
  readonly key: string;
  readonly topic: string;
  readonly priority: (typeof priorities)[number];
  readonly link?: string;
  /** Free of anything personal, so it may go out by mail. */
  readonly headline: string;
  /** For the inbox alone, sealed under this subject. */
  readonly text?: { readonly subjectId: string; readonly details: Text };
}

type Sent = Omit<Announcement, 'key' | 'text' | 'headline'> &
  Text & { readonly userId: string; readonly isInInbox: boolean };

export const sent = internal('pf_notification_sent').of<Sent>().withPersonal<Text>();
export const read = internal('pf_notification_read').of<object>();

export const notification = aggregate<Sent & { createdAt: string; readAt?: string }>('notification', {
  notFound: 'NOTIFICATION_NOT_FOUND',
})
  .startsWith(sent, ({ data, personal, recordedAt }) => ({ ...data, ...personal, createdAt: recordedAt }))
  .on(read, (state, { recordedAt }) => ({ ...state, readAt: recordedAt }));

export interface Channels {
  readonly inbox: boolean;
  readonly email: boolean;
}

export const preferred = internal('pf_notification_preference_set').of<Channels & { topic: string }>();

/** A user's choices, by topic. It has their id. */
export const preferences = aggregate<Readonly<Record<string, Channels>>>('notification_preferences').startsWith(
  preferred,
  ({ data: { topic, ...channels } }, others) => ({ ...others, [topic]: channels }),
);

export const usualChannels = (priority: Announcement['priority']): Channels => ({
  inbox: true,
  email: priority === 'high',
});

export interface Recipient {
  readonly user_id: string;
  readonly email?: string;
}

export async function tell(
  work: Work,
  { user_id: userId, email }: Recipient,
  { key, headline, text, ...rest }: Announcement,
): Promise<void> {
  const id = derivedId(userId, key);
  const [earlier, chosen] = await Promise.all([work.find(notification, id), work.find(preferences, userId)]);
  const channels = chosen?.[rest.topic] ?? usualChannels(rest.priority);
  if (earlier || !(channels.inbox || channels.email)) return;
  await work.append(
    notification,
    id,
    sent({ ...rest, userId, isInInbox: channels.inbox, title: text ? undefined : headline }, text),
  );
  if (channels.email && email)
    await queueMail(work, { to: email, subject: headline, text: `${headline}.`, link: '/' }, [userId]);
}
