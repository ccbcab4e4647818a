import { ById, can, Id, Instant, Line, pfRecordsRead, Shape } from '@hearth/contracts';
import {
  aggregate,
  FileResponse,
  found,
  internal,
  invalid,
  issueToken,
  moduleSetting,
  published,
  Refusal,
  readToken,
  refuse,
  settingOf,
  standingIn,
  Upload,
} from '@hearth/platform';
import { Type } from 'typebox';
import { minutesAfter } from '../credentials/credential.ts';
import { publicUrl } from '../mail/settings.ts';
import { consume, withinQuota } from '../quotas/usage.ts';
import { openRoute, route } from '../toolkit.ts';
import { changeable, download, readable, storing } from './access.ts';
import { addVersion, document, mayRead, type Version } from './document.ts';
import { writing } from './routes.ts';

const { Optional } = Type;
const MEBIBYTE = 1024 * 1024;
const MAX_MEBIBYTES = 25;
const LINK_PREFIX = 'hd';

export const maxUpload = moduleSetting({
  key: 'pf.max_upload_mb',
  description: 'The largest file, in MiB',
  default: MAX_MEBIBYTES,
  minimum: 1,
  maximum: MAX_MEBIBYTES,
});

const VersionNumber = Type.Integer({ minimum: 1, maximum: 10_000 });
const VersionResponse = Shape({
  version_number: VersionNumber,
  file_name: Optional(Type.String()),
  content_type: Type.String(),
  size_bytes: Type.Integer(),
  sha256: Type.String(),
  added_at: Instant,
});

const toVersion = ({ fileName, contentType, size, sha256, addedAt }: Version, index: number) => ({
  version_number: index + 1,
  file_name: fileName,
  content_type: contentType,
  size_bytes: size,
  sha256,
  added_at: addedAt,
});

interface Link {
  readonly documentId: string;
  readonly version: number;
  readonly digest: string;
  readonly expiresAt: string;
  readonly madeBy: string;
}

const linkMade = internal('pf_document_link_made').of<Link>();
const linkUsed = published(pfRecordsRead);

export const documentLink = aggregate<Link>('document_link', { notFound: 'LINK_NOT_VALID' })
  .startsWith(linkMade, ({ data }) => data)
  .on(linkUsed);

const reading = { method: 'GET', permission: 'pf.documents.read', params: ById } as const;

export const contentRoutes = [
  route({
    ...writing,
    method: 'POST',
    path: '/documents/:id/versions',
    summary: 'Upload the next version. The body is the file itself',
    query: Shape({ file_name: Line(200) }),
    body: Upload(MAX_MEBIBYTES * MEBIBYTE),
    status: 201,
    response: VersionResponse,
    async handle({ params: { id }, query: { file_name: fileName }, body }, context) {
      const { member, headers } = context;
      const max_bytes =
        MEBIBYTE *
        (await context.inspect((work) => changeable(work, id, member).then(() => settingOf(work, maxUpload))));
      if (body.length > max_bytes) throw new Refusal('BODY_TOO_LARGE', { field: 'body', max_bytes });
      if (body.length === 0) throw invalid([{ field: 'body', problem: 'must not be empty' }]);
      const contentType =
        /^[\w.+-]{1,60}\/[\w.+-]{1,100}/.exec(headers['content-type'] ?? '')?.[0] ?? 'application/octet-stream';
      return storing(context, member.organizationId, body, (stored) =>
        withinQuota(context, async (work) => {
          await changeable(work, id, member);
          await consume(work, 'storage', body.length);
          const { versions } = (await work.execute(document, id, addVersion, { ...stored, fileName, contentType }))
            .state;
          return { ...found(versions.map(toVersion).at(-1), 'DOCUMENT_EMPTY'), blobId: stored.blob.blobId };
        }),
      );
    },
  }),

  route({
    ...reading,
    path: '/documents/:id/versions',
    summary: "List a document's versions, oldest first",
    response: Shape({ versions: Type.Array(VersionResponse) }),
    handle: ({ params }, { inspect, member }) =>
      inspect(async (work) => ({ versions: (await readable(work, params.id, member)).versions.map(toVersion) })),
  }),

  route({
    ...reading,
    path: '/documents/:id/content',
    summary: 'Download the latest version, or an earlier one',
    auditsReads: true,
    query: Shape({ version_number: Optional(VersionNumber) }),
    response: FileResponse,
    async handle({ params, query }, context) {
      const state = await context.inspect((work) => readable(work, params.id, context.member));
      return download(context, context.member.organizationId, state, query.version_number);
    },
  }),

  route({
    method: 'POST',
    path: '/documents/:id/links',
    summary: 'Make an address at which anyone can download one version for a while',
    permission: 'pf.documents.share',
    params: ById,
    body: Shape({
      version_number: Optional(VersionNumber),
      expires_in_minutes: Optional(Type.Integer({ minimum: 1, maximum: 10_080, default: 15 })),
    }),
    status: 201,
    response: Shape({ link_id: Id, url: Type.String(), expires_at: Instant }),
    handle: ({ params: { id }, body: { version_number, expires_in_minutes = 15 } }, { transact, member, setting }) =>
      transact(async (work) => {
        const { versions } = await readable(work, id, member);
        const version = version_number ?? versions.length;
        found(versions[version - 1], 'DOCUMENT_VERSION_NOT_FOUND');
        const [link_id, expiresAt] = [work.newId(), minutesAfter(work.now, expires_in_minutes)];
        const { token, digest } = issueToken(LINK_PREFIX, work.organizationId, link_id);
        await work.append(
          documentLink,
          link_id,
          linkMade({ documentId: id, version, digest, expiresAt, madeBy: member.userId }),
        );
        return { link_id, url: `${setting(publicUrl)}/api/v1/pf/document-links/${token}`, expires_at: expiresAt };
      }),
  }),

  openRoute({
    method: 'GET',
    path: '/document-links/:token',
    summary: 'Download by a link. It works until it expires, and while whoever made it may read the document',
    permission: 'public',
    params: Shape({ token: Type.String({ maxLength: 100 }) }),
    response: FileResponse,
    async handle({ params }, context) {
      const token = readToken(LINK_PREFIX, params.token);
      if (!token) throw refuse('LINK_NOT_VALID');
      const { transact, inspect } = context.tenant(token.organizationId);
      const { state, link } = await inspect(async (work) => {
        const made = await work.load(documentLink, token.id);
        const [target, maker] = await Promise.all([
          work.load(document, made.documentId),
          standingIn(work, made.madeBy),
        ]);
        const isAllowed =
          maker?.known.isActive && can(maker.member, 'pf.documents.share') && mayRead(target, maker.member);
        if (made.digest !== token.digest || made.expiresAt <= work.now || !isAllowed) throw refuse('LINK_NOT_VALID');
        return { state: target, link: made };
      });
      const reading = {
        route: 'GET /api/v1/pf/document-links/{token}',
        record_ids: [link.documentId, token.id, link.madeBy],
      };
      await transact(({ append }) => append(documentLink, token.id, linkUsed(reading)).then(() => ({})));
      return download(context, token.organizationId, state, link.version);
    },
  }),
];
