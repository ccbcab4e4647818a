import { ById, Choice, Id, Line, OrNull, Page, paging, Shape } from '@hearth/contracts';
import { containing, customFilter, found, pageOf, refuse, todayAt, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { holdsInForce, person } from '../erasure/person.ts';
import { consume } from '../quotas/usage.ts';
import { checkRolesExist } from '../roles/roles.ts';
import { job, route } from '../toolkit.ts';
import { user } from '../users/user.ts';
import { changeable, documentEntity, Readers, readableBy, responseOf, toDocument } from './access.ts';
import { begun, describe, document, publish, type Readers as ReaderList, remove } from './document.ts';
import { filesOf } from './storage.ts';

const { Optional } = Type;

export const removeFiles = job<{ documentId: string }>('remove_files', async ({ documentId }, context) => {
  const { versions, subjectId } = await context.inspect(({ load }) => load(document, documentId));
  for (const { blobId } of versions) await filesOf(context, context.organizationId).remove(blobId);
  // With a key of its own, its title goes too, and its copies in backups can no longer be opened.
  if (!subjectId) await context.erasePerson(documentId);
});

async function checkReaders(work: Work, readers: ReaderList | undefined): Promise<void> {
  await checkRolesExist(work, 'readers.roles', readers?.roles ?? []);
  await Promise.all((readers?.user_ids ?? []).map((id) => work.load(user, id)));
}

export const writing = { permission: 'pf.documents.write', params: ById, target: document } as const;

export const documentRoutes = [
  route({
    method: 'POST',
    path: '/documents',
    summary: 'Begin a document, as a draft with no content',
    permission: 'pf.documents.write',
    writes: documentEntity,
    body: Shape({ title: Line(200), subject_id: Optional(Id), readers: Optional(Readers) }),
    status: 201,
    response: documentEntity.Record,
    handle: ({ body: { subject_id, ...description } }, { transact }) =>
      transact(async (work) => {
        await checkReaders(work, description.readers);
        const id = work.newId();
        await work.append(document, id, begun({ subjectId: subject_id }));
        return responseOf(await work.execute(document, id, describe, description));
      }),
  }),

  route({
    ...writing,
    method: 'PATCH',
    path: '/documents/:id',
    summary: "Change a document's title or its readers. Null opens it to all who may read documents",
    writes: documentEntity,
    body: Shape({ title: Optional(Line(200)), readers: Optional(OrNull(Readers)) }),
    response: documentEntity.Record,
    handle: ({ params: { id }, body }, { transact, member }) =>
      transact(async (work) => {
        const old = await changeable(work, id, member);
        await checkReaders(work, body.readers ?? undefined);
        const readers = body.readers === undefined ? old.readers : (body.readers ?? undefined);
        return responseOf(
          await work.execute(document, id, describe, {
            title: found(body.title ?? old.title, 'PERSON_ERASED'),
            readers,
          }),
        );
      }),
  }),

  route({
    ...writing,
    method: 'POST',
    path: '/documents/:id/publication',
    summary: 'Open a draft to its readers',
    response: documentEntity.Record,
    handle: ({ params: { id } }, { transact, member }) =>
      transact(async (work) => {
        await changeable(work, id, member);
        return responseOf(await work.execute(document, id, publish, undefined));
      }),
  }),

  route({
    ...writing,
    method: 'DELETE',
    path: '/documents/:id',
    summary: 'Delete a document with all its versions',
    response: Shape({}),
    handle: ({ params: { id } }, { transact, member }) =>
      transact(async (work) => {
        const { subjectId = id, versions } = await changeable(work, id, member);
        if (holdsInForce(await work.find(person, subjectId), await todayAt(work, undefined)).length > 0)
          throw refuse('RETENTION_HOLD');
        await work.execute(document, id, remove, undefined);
        await consume(work, 'storage', -versions.reduce((sum, { size }) => sum + size, 0));
        work.schedule(removeFiles, { documentId: id });
        return {};
      }),
  }),

  route({
    method: 'GET',
    path: '/documents',
    summary: 'List the documents that you may read, latest first',
    permission: 'pf.documents.read',
    query: Shape({
      search: Optional(Type.String({ maxLength: 200 })),
      status: Optional(Choice(['draft', 'published'])),
      subject_id: Optional(Id),
      source_id: Optional(Id),
      ...documentEntity.filter,
      ...paging,
    }),
    response: Page({ documents: Type.Array(documentEntity.Record) }),
    handle: ({ query }, { read, member }) =>
      read(async (db) => {
        const { window, counts } = pageOf(query);
        const { search, status, subject_id, source_id } = query;
        const where = {
          title: search ? containing(search) : undefined,
          status,
          subject_id,
          source_id,
          ...customFilter(query),
          ...readableBy(member),
        };
        const rows = await db.documents.findMany({
          where,
          orderBy: [{ updated_at: 'desc' }, { document_id: 'desc' }],
          ...window,
        });
        return { documents: rows.map(toDocument), ...counts(await db.documents.count({ where })) };
      }),
  }),
];
