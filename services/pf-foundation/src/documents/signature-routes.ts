import { ById, Choice, Id, Instant, Label, Line, Shape } from '@hearth/contracts';
import { found } from '@hearth/platform';
import { Type } from 'typebox';
import { sessionOf } from '../credentials/proof.ts';
import { route } from '../toolkit.ts';
import { readable } from './access.ts';
import { type Document, document, sign } from './document.ts';
import { filesOf } from './storage.ts';

const meanings = ['agreed', 'approved', 'acknowledged', 'witnessed'] as const;
const Sha256 = Type.String({ pattern: '^[0-9a-f]{64}$' });

const Signature = Shape({
  signature_id: Id,
  version_number: Type.Integer(),
  sha256: Sha256,
  meaning: Label(meanings),
  signer_id: Id,
  typed_name: Type.Optional(Line(200)),
  signed_at: Instant,
  is_current: Type.Boolean({ description: 'It is for the latest version' }),
});

const signaturesOf = ({ signatures, versions }: Document) =>
  signatures.map(({ id, version, sha256, meaning, signerId, typedName, signedAt }) => ({
    signature_id: id,
    version_number: version,
    sha256,
    meaning,
    signer_id: signerId,
    typed_name: typedName,
    signed_at: signedAt,
    is_current: version === versions.length,
  }));

export const signatureRoutes = [
  route({
    method: 'POST',
    path: '/documents/:id/signatures',
    summary: 'Sign the latest version, naming the hash of what you read',
    permission: 'pf.documents.sign',
    params: ById,
    body: Shape({ sha256: Sha256, typed_name: Line(200), meaning: Choice(meanings) }),
    status: 201,
    response: Signature,
    handle: ({ params: { id }, body: { typed_name, ...rest } }, { transact, member }) =>
      transact(async (work) => {
        sessionOf(member);
        await readable(work, id, member);
        const { state } = await work.execute(document, id, sign, {
          ...rest,
          id: work.newId(),
          signerId: member.userId,
          typedName: typed_name,
        });
        return found(signaturesOf(state).at(-1), 'DOCUMENT_NOT_FOUND');
      }),
  }),

  route({
    method: 'GET',
    path: '/documents/:id/signatures',
    summary: "List a document's signatures, each checked against the file as it is stored now",
    permission: 'pf.documents.read',
    params: ById,
    response: Shape({ signatures: Type.Array(Shape({ ...Signature.properties, is_intact: Type.Boolean() })) }),
    async handle({ params }, context) {
      const state = await context.inspect((work) => readable(work, params.id, context.member));
      const intact = new Set<number>();
      for (const number of new Set(state.signatures.map(({ version }) => version))) {
        const version = state.versions[number - 1];
        if (version?.key && (await filesOf(context, context.member.organizationId).get(version, version.key)))
          intact.add(number);
      }
      return {
        signatures: signaturesOf(state).map((each) => ({ ...each, is_intact: intact.has(each.version_number) })),
      };
    },
  }),
];
