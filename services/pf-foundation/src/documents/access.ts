import { can, declarations, Id, Instant, Key, Label, Line, Shape, Version } from '@hearth/contracts';
import {
  Download,
  Fault,
  found,
  type Member,
  type Outcome,
  plain,
  Refusal,
  refuse,
  type Surroundings,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import type { documentsModel, documentsWhereInput } from '../../prisma/generated/models.ts';
import { entity } from '../toolkit.ts';
import { type Document, document, mayChange, mayRead, type NewVersion } from './document.ts';
import { filesOf } from './storage.ts';

const { Optional } = Type;

export const Readers = Shape({ roles: Type.Array(Key, { maxItems: 50 }), user_ids: Type.Array(Id, { maxItems: 200 }) });

export const rowOf = (state: Document) => ({
  document_id: state.id,
  title: state.title,
  status: state.status,
  owner_id: state.ownerId,
  subject_id: state.subjectId,
  source_id: state.sourceId,
  required_permission: state.permission,
  is_restricted: state.readers !== undefined,
  reader_roles: [...(state.readers?.roles ?? [])],
  reader_ids: [...(state.readers?.user_ids ?? [])],
  latest_version: state.versions.length,
  signature_count: state.signatures.length,
  updated_at: state.updatedAt,
});

const withReaders = <Row extends Pick<ReturnType<typeof rowOf>, 'is_restricted' | 'reader_roles' | 'reader_ids'>>(
  row: Row,
) => ({
  ...row,
  readers: row.is_restricted ? { roles: row.reader_roles, user_ids: row.reader_ids } : undefined,
});

export const toDocument = (row: documentsModel) => withReaders(plain(row));

export const responseOf = ({ state, version }: Outcome<Document>) => withReaders({ ...rowOf(state), version });

/** `mayRead`, for a query. */
export function readableBy(member: Member): documentsWhereInput {
  const isCleared = {
    OR: [
      { required_permission: null },
      { required_permission: { in: declarations.permissions.filter((each) => can(member, each)) } },
    ],
  };
  const isReader = {
    OR: [
      { is_restricted: false },
      { reader_ids: { has: member.userId } },
      { reader_roles: { hasSome: [...member.roles] } },
    ],
  };
  return {
    AND: can(member, 'pf.documents.manage')
      ? [isCleared]
      : [isCleared, { OR: [{ owner_id: member.userId }, { status: 'published', ...isReader }] }],
  };
}

export const documentEntity = entity(
  Shape({
    document_id: Id,
    title: Optional(Line(200)),
    status: Label(['draft', 'published']),
    owner_id: Optional(Id),
    subject_id: Optional(Id),
    source_id: Optional(Id),
    readers: Optional(Readers),
    latest_version: Type.Integer(),
    signature_count: Type.Integer(),
    updated_at: Instant,
    version: Version,
  }),
  {
    type: 'pf_document',
    label: 'Document',
    path: '/documents',
    idField: 'document_id',
    notFound: 'DOCUMENT_NOT_FOUND',
    permissions: { view: 'pf.documents.read', update: 'pf.documents.manage' },
    find: (document_id, { read, member }) =>
      read((db) => db.documents.findFirst({ where: { document_id, ...readableBy(member) } })).then(
        (row) => row && toDocument(row),
      ),
    subjectOf: ({ document_id, subject_id = document_id }) => subject_id,
  },
);

/** One that the member may not read does not exist for them. */
export async function readable({ load }: Work, id: string, member: Member): Promise<Document> {
  const state = await load(document, id);
  if (!mayRead(state, member)) throw refuse('DOCUMENT_NOT_FOUND');
  return state;
}

export async function changeable(work: Work, id: string, member: Member): Promise<Document> {
  const state = await readable(work, id, member);
  if (!mayChange(state, member)) throw refuse('ACCESS_DENIED', { permission: 'pf.documents.manage' });
  return state;
}

export async function download(
  around: Surroundings,
  organizationId: string,
  state: Document,
  number = state.versions.length,
): Promise<Download> {
  const version = found(state.versions[number - 1], 'DOCUMENT_VERSION_NOT_FOUND');
  if (!version.key || !version.fileName) throw refuse('PERSON_ERASED');
  const bytes = await filesOf(around, organizationId).get(version, version.key);
  if (!bytes) throw new Fault(`The stored file ${version.blobId} has been altered`);
  return new Download(version.fileName, version.contentType, bytes);
}

/**
 * Stores the bytes, then runs the unit that records them. They are taken out again if it is refused, or turns out to be
 * a repeat. After any other failure it may have committed, so they stay.
 */
export async function storing<Result extends { blobId: string }>(
  around: Surroundings,
  organizationId: string,
  bytes: Buffer,
  record: (stored: Pick<NewVersion, 'blob' | 'key'>) => Promise<Result>,
): Promise<Result> {
  const files = filesOf(around, organizationId);
  const stored = await files.put(bytes);
  const discard = () => files.remove(stored.blob.blobId).catch(() => {});
  const result = await record(stored).catch(async (error: unknown) => {
    if (error instanceof Refusal) await discard();
    throw error;
  });
  if (result.blobId !== stored.blob.blobId) await discard();
  return result;
}
