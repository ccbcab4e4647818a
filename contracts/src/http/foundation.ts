import { type Static, Type } from 'typebox';
import { priorities } from '../declarations.ts';
import { Choice, Email, Id, Instant, Key, Line, Shape, Text } from './shapes.ts';

// What other services send to pf-foundation, under /api/v1/pf/service. Each write takes an Idempotency-Key.

const { Optional } = Type;

/** Ids of the people whom the text may be about. Erasing any of them erases it. */
const about_ids = Optional(Type.Array(Id, { maxItems: 2000 }));

/** `POST /notifications`. The text goes to the inbox alone; an e-mail says only that there is something there. */
export const NotificationRequest = Shape({
  title: Line(200),
  message: Optional(Text(4000)),
  link: Optional(Type.String({ pattern: '^(/[\\w-]+)+$', maxLength: 200, description: 'A page of the console' })),
  priority: Optional(Choice(priorities)),
  roles: Optional(Type.Array(Key, { maxItems: 50 })),
  user_ids: Optional(Type.Array(Id, { maxItems: 200 })),
  about_ids,
});
export type NotificationRequest = Static<typeof NotificationRequest>;

/** `POST /mails`. The text is sent as text. Nothing goes to a suppressed address. */
export const MailRequest = Shape({ to: Email, subject: Line(200), text: Text(20_000), about_ids });
export type MailRequest = Static<typeof MailRequest>;

/** `PUT /suppressions` */
export const Suppression = Shape({ address: Email, is_suppressed: Type.Boolean() });
export type Suppression = Static<typeof Suppression>;

const Cells = Type.Array(Text(2000), { maxItems: 12 });

/** Each block has one of these. */
const Block = Shape({
  heading: Optional(Line(200)),
  paragraph: Optional(Text(20_000)),
  fields: Optional(Type.Array(Shape({ label: Line(200), value: Text(5000) }), { maxItems: 200 })),
  table: Optional(
    Shape({
      columns: Type.Array(Shape({ label: Text(100), align: Optional(Choice(['left', 'right'])) }), {
        minItems: 1,
        maxItems: 12,
      }),
      rows: Type.Array(Cells, { maxItems: 3000 }),
    }),
  ),
});

/** `POST /pdfs` answers with the file, and keeps nothing. Without a letterhead, the default one is used. */
export const PdfRequest = Shape({
  title: Line(200),
  letterhead_id: Optional(Id),
  blocks: Type.Array(Block, { maxItems: 500 }),
});
export type PdfRequest = Static<typeof PdfRequest>;

export const PermissionName = Type.String({ pattern: '^[a-z]+\\.[a-z0-9_]+\\.[a-z_]+$', maxLength: 100 });

/** `POST /documents` keeps the PDF as a published document, and answers `{document_id}`. */
export const DocumentRequest = Shape({
  ...PdfRequest.properties,
  /** Only those who hold this can read it. */
  permission: PermissionName,
  /** The record that it was made from. */
  source_id: Id,
  about_ids,
});
export type DocumentRequest = Static<typeof DocumentRequest>;

/** As the feed and webhooks give an event. */
export const FeedEvent = Shape({
  event_id: Id,
  event: Type.String(),
  event_version: Type.Integer(),
  publisher: Type.String(),
  organization_id: Id,
  occurred_at: Instant,
  user_id: Optional(Id),
  site_id: Optional(Id),
  correlation_id: Id,
  causation_id: Optional(Id),
  stream_id: Id,
  stream_version: Type.Integer(),
  payload: Optional(Type.Record(Type.String(), Type.Unknown())),
});
export type FeedEvent = Static<typeof FeedEvent>;

/** `GET /api/v1/pf/feed?after=&events=&from=&limit=`, for members. Send `cursor` back as `after`. */
export const FeedPage = Shape({ events: Type.Array(FeedEvent), cursor: Type.Integer(), has_more: Type.Boolean() });
export type FeedPage = Static<typeof FeedPage>;
