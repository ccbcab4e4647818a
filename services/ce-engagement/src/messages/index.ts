import { Choice, Id, Instant, Label, Line, type MailRequest, Shape, Text, Version } from '@hearth/contracts';
import {
  about,
  aggregate,
  type Feature,
  found,
  internal,
  plainRows,
  type Row,
  recordOf,
  refuse,
} from '@hearth/platform';
import { Type } from 'typebox';
import type { messagesModel } from '../../prisma/generated/models.ts';
import { contact } from '../contacts/contact.ts';
import { keysOf } from '../contacts/duplicates.ts';
import { ofContact } from '../contacts/names.ts';
import { channels, isSuppressed } from '../suppressions/suppression.ts';
import { collection, command, job, stateView } from '../toolkit.ts';

const statuses = ['queued', 'sent', 'withheld', 'logged'] as const;

interface Message extends Row<messagesModel> {
  readonly status: (typeof statuses)[number];
}

const written = internal('ce_message_written')
  .of<Pick<Message, 'contact_id' | 'channel' | 'status'>>()
  .withPersonal<Pick<Message, 'subject' | 'text'>>();
const settled = internal('ce_message_settled').of<Pick<Message, 'status'>>();

const message = aggregate<Message>('message', { notFound: 'MESSAGE_NOT_FOUND' })
  .startsWith(written, ({ streamId, data, personal, recordedAt, userId }) => ({
    message_id: streamId,
    ...data,
    ...personal,
    created_at: recordedAt,
    written_by: userId,
  }))
  .on(settled, (state, { data }) => ({ ...state, ...data }));

/** Looks at the suppressions again: the contact may have opted out while the message waited. */
const sendMail = job<{ messageId: string }>(
  'send_message',
  async ({ messageId }, { id, inspect, read, api, finish }) => {
    const { contact_id, subject, text } = await inspect(({ load }) => load(message, messageId));
    const email = (await inspect(({ load }) => load(contact, contact_id))).details?.email;
    const mail: MailRequest | undefined =
      email && subject && text && !(await read((db) => isSuppressed(db, 'email', { contact_id, email })))
        ? { to: email, subject, text, about_ids: [contact_id] }
        : undefined;
    if (mail) await (await api()).post('/pf/service/mails', mail, { 'idempotency-key': id });
    await finish(({ append }) => append(message, messageId, settled({ status: mail ? 'sent' : 'withheld' })));
  },
);

const messageEntity = collection(
  Shape({
    message_id: Id,
    organization_id: Id,
    contact_id: Id,
    channel: Label(channels),
    subject: Type.Optional(Line(200)),
    text: Type.Optional(Text(10_000)),
    status: Label(statuses),
    created_at: Instant,
    written_by: Type.Optional(Id),
    version: Version,
  }),
  {
    type: 'ce_message',
    label: 'Message',
    path: '/messages',
    idField: 'message_id',
    notFound: 'MESSAGE_NOT_FOUND',
    permissions: { view: 'ce.messages.view', update: 'ce.messages.update' },
    hideable: ['subject', 'text'],
    ...ofContact,
    table: (db) => db.messages,
    present: plainRows,
    list: {
      summary: 'List outgoing messages, latest first',
      filters: { contact_id: Id },
      orderBy: [{ created_at: 'desc' }],
    },
  },
);

export const messages: Feature = {
  aggregates: [message],
  views: [stateView('messages', message, (state) => [state])],
  entities: [messageEntity],
  jobs: [sendMail],
  routes: [
    messageEntity.list,
    command({
      method: 'POST',
      path: '/messages',
      summary: 'Send a contact an e-mail, or log a call or a text that you are about to make yourself',
      permission: 'ce.messages.create',
      body: Shape({
        contact_id: Id,
        channel: Choice(channels),
        subject: Line(200),
        text: Type.String({ minLength: 1, maxLength: 10_000 }),
      }),
      status: 201,
      writes: messageEntity,
      response: messageEntity.Record,
      async handle({ body: { contact_id, channel, ...content } }, work) {
        const details = found((await work.load(contact, contact_id)).details, 'PERSON_ERASED');
        const field = channel === 'email' ? 'email' : 'phone';
        if (!details[field]) throw refuse('CONTACT_INCOMPLETE', { field });
        const messageId = work.newId();
        if (
          await work.query(`may send ${messageId}`, (db) =>
            isSuppressed(db, channel, { contact_id, ...keysOf(details) }),
          )
        )
          throw refuse('CONTACT_SUPPRESSED', { field: 'channel' });
        if (channel === 'email') work.schedule(sendMail, { messageId });
        const event = written(
          { contact_id, channel, status: channel === 'email' ? 'queued' : 'logged' },
          about(contact_id, content),
        );
        return recordOf(work, await work.append(message, messageId, event));
      },
    }),
  ],
};
