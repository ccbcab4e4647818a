import {
  ById,
  Choice,
  can,
  FieldChanges,
  FieldValues,
  Id,
  Instant,
  Key,
  Label,
  Line,
  Page,
  paging,
  Shape,
  Version,
} from '@hearth/contracts';
import {
  idsIn,
  knownMember,
  knownSite,
  type Member,
  mention,
  pageOf,
  plainRows,
  refuse,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { collection, route, stateView } from '../toolkit.ts';
import { Form } from './form.ts';
import { addSignature, formOf, openSubmission } from './handing-in.ts';
import { awaitedSignatures, fill, review, type Submission, submission, submissionStatuses } from './submission.ts';

const { Optional } = Type;

const rowOf = (state: Submission) => ({
  submission_id: state.id,
  form_id: state.formId,
  form_version: state.formVersion,
  site_id: state.siteId,
  status: state.status,
  submitted_by: state.userId,
  portal_config_id: state.portalId,
  created_at: state.createdAt,
  submitted_at: state.submittedAt,
  awaited_signatures: awaitedSignatures(state),
  document_id: state.documentId,
});

export const submissionView = stateView('submissions', submission, (state) => [rowOf(state)]);

export const submissionEntity = collection(
  Shape({
    submission_id: Id,
    organization_id: Id,
    form_id: Id,
    form_version: Type.Integer(),
    site_id: Optional(Id),
    status: Label(submissionStatuses),
    submitted_by: Optional(Id),
    portal_config_id: Optional(Id),
    created_at: Instant,
    submitted_at: Optional(Instant),
    awaited_signatures: Type.Array(Key),
    document_id: Optional(Id),
    version: Version,
  }),
  {
    type: 'fw_submission',
    label: 'Submission',
    path: '/submissions',
    idField: 'submission_id',
    notFound: 'SUBMISSION_NOT_FOUND',
    permissions: { view: 'fw.submissions.read', update: 'fw.submissions.update' },
    table: (db) => db.submissions,
    present: plainRows,
    list: {
      summary: 'List submissions, latest first, without their answers',
      filters: { form_id: Id, status: Choice(submissionStatuses) },
      orderBy: [{ created_at: 'desc' }],
    },
  },
);

const responseOf = ({ organizationId }: Work, { state, version }: { state: Submission; version: number }) => ({
  ...rowOf(state),
  organization_id: organizationId,
  version,
});

/** The roles that someone holds everywhere, or at the submission's site. */
async function rolesAt({ load }: Work, { userId }: Member, { siteId }: Submission): Promise<string[]> {
  const { roles, siteRoles = [] } = await load(knownMember, userId);
  return [...roles, ...siteRoles.flatMap(({ role, site_ids }) => (siteId && site_ids.includes(siteId) ? [role] : []))];
}

/** A draft is its writer's alone. Once it is handed in, so may those with the permission, and those who are to sign it. */
async function reach(
  work: Work,
  member: Member,
  id: string,
  permission: 'fw.submissions.read' | 'fw.submissions.update',
) {
  const state = await work.load(submission, id);
  const [form, roles] = await Promise.all([formOf(work, state), rolesAt(work, member, state)]);
  const isSigner = form.signatures?.some((place) => place.roles?.some((role) => roles.includes(role)));
  const isAllowed = can(member, permission, state.siteId) || (permission === 'fw.submissions.read' && isSigner);
  if (state.userId !== member.userId && (state.status === 'draft' || !isAllowed)) throw refuse('SUBMISSION_NOT_FOUND');
  return { state, form, roles };
}

const onSubmission = { params: ById, target: submission, response: submissionEntity.Record } as const;

export const submissionRoutes = [
  submissionEntity.list,

  route({
    method: 'POST',
    path: '/submissions',
    summary: 'Hand in a form, or begin a draft of one',
    permission: 'fw.self.submit',
    body: Shape({
      form_id: Id,
      answers: FieldChanges,
      is_draft: Optional(Type.Boolean()),
      site_id: Optional(Id),
      about_id: Optional(Id),
    }),
    status: 201,
    writes: submissionEntity,
    response: submissionEntity.Record,
    handle: ({ body }, { transact, member: { userId } }) =>
      transact(async (work) => {
        if (body.site_id) await work.load(knownSite, body.site_id);
        const opening = { formId: body.form_id, siteId: body.site_id, aboutId: body.about_id, userId };
        return responseOf(work, await openSubmission(work, opening, body.answers, !body.is_draft));
      }),
  }),

  route({
    ...onSubmission,
    method: 'PATCH',
    path: '/submissions/:id',
    summary: 'Change answers, and hand in a draft',
    permission: 'fw.self.submit',
    body: Shape({ answers: Optional(FieldChanges), submit: Optional(Type.Boolean()) }),
    handle: ({ params: { id }, body: { answers: changes = {}, submit = false } }, { transact, member }) =>
      transact(async (work) => {
        const { form } = await reach(work, member, id, 'fw.submissions.update');
        await mention(work, id, idsIn(changes));
        return responseOf(work, await work.execute(submission, id, fill, { form, changes, isSubmitting: submit }));
      }),
  }),

  route({
    ...onSubmission,
    method: 'POST',
    path: '/submissions/:id/review',
    summary: 'Approve or reject a submission',
    permission: 'fw.submissions.review',
    body: Shape({ status: Choice(['approved', 'rejected']) }),
    handle: ({ params, body }, { transact, member: { userId } }) =>
      transact(async (work) =>
        responseOf(work, await work.execute(submission, params.id, review, { ...body, userId })),
      ),
  }),

  route({
    ...onSubmission,
    method: 'POST',
    path: '/submissions/:id/sign',
    summary: 'Sign the revision of a submission that you have read',
    permission: 'fw.self.sign',
    body: Shape({ key: Key, signed_name: Line(200), revision: Version }),
    handle: ({ params: { id }, body: { key, signed_name: signedName, revision } }, { transact, member }) =>
      transact(async (work) => {
        const { form, roles } = await reach(work, member, id, 'fw.submissions.read');
        if (!member.session) throw refuse('NOT_THE_SIGNER');
        return responseOf(
          work,
          await addSignature(work, id, { form, key, signedName, revision, signer: { userId: member.userId, roles } }),
        );
      }),
  }),

  route({
    method: 'GET',
    path: '/submissions/:id/answers',
    summary: "Read a submission's answers and signatures, with its form",
    permission: 'fw.self.view',
    auditsReads: true,
    params: ById,
    response: Shape({
      submission_id: Id,
      status: Label(submissionStatuses),
      submitted_by: Optional(Id),
      submitted_at: Optional(Instant),
      document_id: Optional(Id),
      revision: Type.Integer(),
      form: Form,
      answers: Optional(FieldValues),
      about_id: Optional(Id),
      submitted_by_email: Optional(Type.String()),
      signatures: Type.Array(
        Shape({ key: Key, user_id: Optional(Id), signed_name: Optional(Line(200)), signed_at: Instant }),
      ),
    }),
    async handle({ params }, { inspect, member }) {
      const { state, form } = await inspect((work) => reach(work, member, params.id, 'fw.submissions.read'));
      const { answers, aboutId, email, revisions, signatures } = state;
      return {
        ...rowOf(state),
        revision: revisions.length,
        form,
        answers,
        about_id: aboutId,
        submitted_by_email: email,
        signatures: [...signatures],
      };
    },
  }),

  route({
    method: 'GET',
    path: '/my-submissions',
    summary: 'List your own submissions and drafts, latest first',
    permission: 'fw.self.view',
    query: Shape(paging),
    response: Page({ submissions: Type.Array(submissionEntity.Record) }),
    handle: ({ query }, { read, member }) =>
      read(async (db) => {
        const { window, counts } = pageOf(query);
        const where = { submitted_by: member.userId };
        const rows = await db.submissions.findMany({
          where,
          orderBy: [{ created_at: 'desc' }, { submission_id: 'desc' }],
          ...window,
        });
        return { submissions: plainRows(rows), ...counts(await db.submissions.count({ where })) };
      }),
  }),
];
