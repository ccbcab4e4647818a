import { ById, DocumentRequest, Id, PdfRequest, Shape } from '@hearth/contracts';
import { Download, type Feature, FileResponse, mention, refuse, type Tenant } from '@hearth/platform';
import { download, storing } from '../documents/access.ts';
import { addVersion, begun, describe, document, publish } from '../documents/document.ts';
import { consume } from '../quotas/usage.ts';
import { type Db, route, serviceRoute } from '../toolkit.ts';
import { defaultLetterhead, letterhead, letterheadFor, letterheadRoutes, letterheadView } from './letterheads.ts';

const PDF = 'application/pdf';

async function pdfOf({ inspect }: Tenant<Db>, request: PdfRequest): Promise<Buffer> {
  const head = await inspect((work) => letterheadFor(work, request.letterhead_id));
  // With its fonts it is large, and a replica may never need it.
  const { renderPdf } = await import('./render.ts');
  return renderPdf(request, head);
}

const rendering = {
  method: 'POST',
  summary: 'Make a PDF on a letterhead, and keep nothing',
  body: PdfRequest,
  response: FileResponse,
  handle: async ({ body }: { body: PdfRequest }, tenant: Tenant<Db>) =>
    new Download(`${body.title}.pdf`, PDF, await pdfOf(tenant, body)),
} as const;

export const pdfs: Feature = {
  aggregates: [letterhead, defaultLetterhead],
  views: [letterheadView],
  routes: [
    ...letterheadRoutes,
    route({ ...rendering, path: '/pdfs', permission: 'pf.documents.write', requestsPerMinute: 30 }),
    serviceRoute({ ...rendering, path: '/service/pdfs', callers: 'any', requestsPerMinute: 600 }),

    serviceRoute({
      method: 'POST',
      path: '/service/documents',
      summary: 'Make a PDF, and keep it as a published document',
      callers: 'any',
      requestsPerMinute: 600,
      body: DocumentRequest,
      status: 201,
      response: Shape({ document_id: Id }),
      async handle({ body }, context) {
        const { title, permission, source_id, about_ids = [] } = body;
        return storing(context, context.caller.organizationId, await pdfOf(context, body), (stored) =>
          context.transact(async (work) => {
            const id = work.newId();
            await consume(work, 'storage', stored.blob.size);
            await work.append(document, id, begun({ sourceId: source_id, permission }));
            await work.execute(document, id, describe, { title });
            await work.execute(document, id, addVersion, { ...stored, fileName: `${title}.pdf`, contentType: PDF });
            await work.execute(document, id, publish, undefined);
            await mention(work, id, [source_id, ...about_ids]);
            return { document_id: id, blobId: stored.blob.blobId };
          }),
        );
      },
    }),

    serviceRoute({
      method: 'GET',
      path: '/service/documents/:id/content',
      summary: 'Download a document that is kept under a permission of the calling core',
      callers: ['hr'],
      params: ById,
      response: FileResponse,
      async handle({ params }, context) {
        const { core, organizationId } = context.caller;
        const state = await context.inspect(({ load }) => load(document, params.id));
        if (state.status !== 'published' || !state.permission?.startsWith(`${core}.`))
          throw refuse('DOCUMENT_NOT_FOUND');
        return download(context, organizationId, state, 1);
      },
    }),
  ],
};
