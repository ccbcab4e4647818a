import { type FeedEvent, findEvent } from '@hearth/contracts';
import { idsIn } from '@hearth/platform';
import { Webhook } from 'standardwebhooks';
import { fill, inWords, noticesOf } from '../notifications/notices.ts';
import type { Endpoint } from './endpoint.ts';

export interface Message {
  readonly body: string;
  readonly headers?: Record<string, string>;
}

/** By the Standard Webhooks specification. The id is the same on every try, so that the receiver can drop repeats. */
function signed({ sealed }: Endpoint, event: FeedEvent, now: string): Message {
  const body = JSON.stringify({ type: event.event, timestamp: event.occurred_at, data: event });
  // The receiver checks this against its own clock.
  const sentAt = new Date();
  const live = sealed?.secrets.filter(({ expiresAt }) => !expiresAt || expiresAt > now) ?? [];
  return {
    body,
    headers: {
      'webhook-id': event.event_id,
      'webhook-timestamp': String(Math.floor(sentAt.getTime() / 1000)),
      'webhook-signature': live.map(({ secret }) => new Webhook(secret).sign(event.event_id, sentAt, body)).join(' '),
    },
  };
}

/** A channel is read by people whom Hearth does not know, so it gets not even the id of a person. */
function textOf({ message_template }: Endpoint, event: FeedEvent): string {
  const template = message_template ?? noticesOf(event)[0]?.title ?? findEvent(event.event)?.description ?? event.event;
  return fill(template, event.payload, (value) => (idsIn(value).length > 0 ? '…' : inWords(value)));
}

/** Both forms hold the text where it is not read as markup, so that nothing in it links or pings anyone. */
export function messageFor(target: Endpoint, event: FeedEvent, now: string): Message {
  if (target.kind === 'webhook') return signed(target, event, now);
  const text = textOf(target, event);
  if (target.kind === 'slack') {
    const escaped = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
    return { body: JSON.stringify({ text: escaped, mrkdwn: false }) };
  }
  const content = {
    type: 'AdaptiveCard',
    version: '1.2',
    body: [{ type: 'RichTextBlock', inlines: [{ type: 'TextRun', text }] }],
  };
  return {
    body: JSON.stringify({
      type: 'message',
      attachments: [{ contentType: 'application/vnd.microsoft.card.adaptive', content }],
    }),
  };
}
