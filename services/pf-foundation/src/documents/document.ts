import { can, documentDeleted, documentPublished, documentUpdated } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, type Member, published, refuse } from '@hearth/platform';
import type { Blob } from './storage.ts';

export interface Readers {
  readonly roles: readonly string[];
  readonly user_ids: readonly string[];
}

interface Origin {
  /** The person whom it is about. Erasing them erases it. */
  readonly subjectId?: string;
  readonly sourceId?: string;
  /** Needed by every reader, whoever else they are. */
  readonly permission?: string;
}

export interface Version extends Blob {
  readonly contentType: string;
  readonly fileName?: string;
  readonly key?: string;
  readonly addedAt: string;
}

interface Signing {
  readonly id: string;
  readonly version: number;
  readonly sha256: string;
  readonly meaning: string;
  readonly signerId: string;
}

export interface Document extends Origin {
  readonly id: string;
  readonly title?: string;
  readonly ownerId?: string;
  /** Without, everyone who may read documents. */
  readonly readers?: Readers;
  readonly status: 'draft' | 'published' | 'deleted';
  readonly versions: readonly Version[];
  readonly signatures: readonly (Signing & { readonly typedName?: string; readonly signedAt: string })[];
  readonly updatedAt: string;
}

const MAX_VERSIONS = 200;
const MAX_SIGNATURES = 500;

export const begun = internal('pf_document_begun').of<Origin>();
export const described = internal('pf_document_described')
  .of<{ readers?: Readers }>()
  .withPersonal<{ title: string }>();
export const versionAdded = internal('pf_document_version_added')
  .of<Blob & { contentType: string }>()
  .withPersonal<{ fileName: string; key: string }>();
export const signed = internal('pf_document_signed').of<Signing>().withPersonal<{ typedName: string }>();
export const released = published(documentPublished);
export const updated = published(documentUpdated);
export const deleted = published(documentDeleted);

export const document = aggregate<Document>('document', { notFound: 'DOCUMENT_NOT_FOUND' })
  .startsWith(begun, ({ streamId, data, userId, recordedAt }) => ({
    id: streamId,
    ...data,
    ownerId: userId,
    status: 'draft',
    versions: [],
    signatures: [],
    updatedAt: recordedAt,
  }))
  .on(described, (state, { data, personal, recordedAt }) => ({
    ...state,
    readers: data.readers,
    title: personal?.title,
    updatedAt: recordedAt,
  }))
  .on(versionAdded, (state, { data, personal, recordedAt }) => ({
    ...state,
    versions: [...state.versions, { ...data, ...personal, addedAt: recordedAt }],
    updatedAt: recordedAt,
  }))
  .on(signed, (state, { data, personal, recordedAt }) => ({
    ...state,
    signatures: [...state.signatures, { ...data, ...personal, signedAt: recordedAt }],
  }))
  .on(released, (state) => ({ ...state, status: 'published' }))
  .on(updated)
  .on(deleted, (state) => ({ ...state, status: 'deleted' }));

type DocumentDecision = Decision<EventOf<typeof document>>;

const isCleared = ({ status, permission }: Document, member: Member) =>
  status !== 'deleted' && (!permission || can(member, permission));

export const mayChange = (state: Document, member: Member) =>
  isCleared(state, member) && (state.ownerId === member.userId || can(member, 'pf.documents.manage'));

export function mayRead(state: Document, member: Member): boolean {
  const { status, readers } = state;
  const isReader =
    !readers || readers.user_ids.includes(member.userId) || readers.roles.some((role) => member.roles.includes(role));
  return mayChange(state, member) || (isCleared(state, member) && status === 'published' && isReader);
}

const sealed = <Details>({ id, subjectId = id }: Document, details: Details) => ({ subjectId, details });
const toldIfPublished = ({ id, status }: Document) => (status === 'published' ? [updated({ document_id: id })] : []);

export function describe(state: Document, { title, readers }: { title: string; readers?: Readers }): DocumentDecision {
  return [described({ readers }, sealed(state, { title })), ...toldIfPublished(state)];
}

export interface NewVersion {
  readonly blob: Blob;
  readonly key: string;
  readonly fileName: string;
  readonly contentType: string;
}

export function addVersion(state: Document, { blob, key, fileName, contentType }: NewVersion): DocumentDecision {
  if (state.versions.length >= MAX_VERSIONS) return refuse('LIMIT_REACHED', { max_versions: MAX_VERSIONS });
  return [versionAdded({ ...blob, contentType }, sealed(state, { fileName, key })), ...toldIfPublished(state)];
}

export function publish({ id, status, versions }: Document): DocumentDecision {
  if (versions.length === 0) return refuse('DOCUMENT_EMPTY');
  return status === 'published' ? [] : [released({ document_id: id })];
}

/** The signer names the hash of what they saw, so a version that arrived meanwhile is never signed unseen. */
export function sign(
  state: Document,
  { typedName, ...signing }: Omit<Signing, 'version'> & { typedName: string },
): DocumentDecision {
  const version = state.versions.length;
  if (state.versions.at(-1)?.sha256 !== signing.sha256) return refuse('CONTENT_CHANGED', { field: 'sha256' });
  if (
    state.signatures.some(
      (each) => each.version === version && each.signerId === signing.signerId && each.meaning === signing.meaning,
    )
  )
    return refuse('ALREADY_SIGNED');
  if (state.signatures.length >= MAX_SIGNATURES) return refuse('LIMIT_REACHED', { max_signatures: MAX_SIGNATURES });
  return [
    signed({ ...signing, version }, { subjectId: signing.signerId, details: { typedName } }),
    ...toldIfPublished(state),
  ];
}

export function remove({ id, signatures, sourceId }: Document): DocumentDecision {
  return signatures.length > 0 || sourceId ? refuse('DOCUMENT_KEPT') : [deleted({ document_id: id })];
}
