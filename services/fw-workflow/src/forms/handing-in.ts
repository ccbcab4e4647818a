import type { DocumentRequest, FieldChanges, MailRequest, Scalar } from '@hearth/contracts';
import { idsIn, mention, refuse, type Work } from '@hearth/platform';
import { job } from '../toolkit.ts';
import { type Form, forms } from './form.ts';
import {
  awaitedSignatures,
  documented,
  fill,
  type Opening,
  opened,
  type Signing,
  type Submission,
  sign,
  submission,
} from './submission.ts';

export const formOf = async (work: Work, { formId, formVersion }: Submission) =>
  (await forms.at(work, formId, formVersion)).definition;

export async function liveForm(work: Work, formId: string) {
  const { live } = await work.load(forms.head, formId);
  if (!live) throw refuse('FORM_NOT_PUBLISHED');
  return forms.at(work, formId, live);
}

/** A submission keeps the version of the form that it began with. */
export async function openSubmission(
  work: Work,
  { email, ...opening }: Omit<Opening, 'formVersion' | 'signatureKeys'> & { readonly email?: string },
  changes: FieldChanges,
  isSubmitting: boolean,
) {
  const { number, definition: form } = await liveForm(work, opening.formId);
  const id = work.newId();
  const signatureKeys = (form.signatures ?? []).map(({ key }) => key);
  await work.append(
    submission,
    id,
    opened({ ...opening, formVersion: number, signatureKeys }, { subjectId: id, details: { email } }),
  );
  await mention(work, id, idsIn([changes, opening.aboutId]));
  return work.execute(submission, id, fill, { form, changes, isSubmitting, isFirst: true });
}

export async function addSignature(work: Work, id: string, signing: Signing) {
  const outcome = await work.execute(submission, id, sign, signing);
  if (awaitedSignatures(outcome.state).length === 0) work.schedule(makeSignedDocument, { submissionId: id });
  return outcome;
}

function wordsFor({ options = [] }: Form['fields'][number], answer: Scalar | Scalar[]): string {
  if (typeof answer === 'boolean') return answer ? 'Yes' : 'No';
  return [answer]
    .flat()
    .map((each) => options.find(({ value }) => value === each)?.label ?? String(each))
    .join(', ')
    .slice(0, 5000);
}

const aboutIdsOf = ({ id, aboutId, answers }: Submission) => idsIn([id, aboutId, answers]);

export function documentOf(form: Form, state: Submission): DocumentRequest {
  const { id, answers = {}, signatures, formVersion, email } = state;
  const fields = form.fields.flatMap((field) => {
    const answer = answers[field.field_key];
    return answer === undefined ? [] : [{ label: field.field_label, value: wordsFor(field, answer) }];
  });
  const signing = signatures.flatMap(({ key, signed_name = '', signed_at, user_id }) => [
    { heading: form.signatures?.find((each) => each.key === key)?.label ?? key },
    {
      fields: [
        { label: 'Signed as', value: signed_name },
        { label: 'Signed at', value: signed_at },
        { label: 'Identified by', value: user_id ? `Sign-in as user ${user_id}` : `A code sent to ${email}` },
      ],
    },
  ]);
  const proof = `Submission ${id}, on version ${formVersion} of the form. SHA-256 of what was signed: ${signatures[0]?.digest}`;
  return {
    title: form.name,
    blocks: [
      ...(form.description ? [{ paragraph: form.description }] : []),
      { fields },
      ...signing,
      { paragraph: proof },
    ],
    permission: 'fw.submissions.read',
    source_id: id,
    about_ids: aboutIdsOf(state),
  };
}

const withForm = (submissionId: string) => async (work: Work) => {
  const state = await work.load(submission, submissionId);
  return { state, form: await formOf(work, state) };
};

export const makeSignedDocument = job<{ submissionId: string }>(
  'make_signed_document',
  async ({ submissionId }, { id, inspect, api, finish }) => {
    const { state, form } = await inspect(withForm(submissionId));
    if (!state.answers) return;
    const { document_id } = await (await api()).post<{ document_id: string }>(
      '/pf/service/documents',
      documentOf(form, state),
      {
        'idempotency-key': id,
      },
    );
    const signature_ids = state.signatures.map(({ signature_id }) => signature_id);
    await finish(({ append, now }) =>
      append(
        submission,
        submissionId,
        documented({ submission_id: submissionId, document_id, signature_ids, generated_at: now }),
      ),
    );
  },
);

/** It names neither the form nor any answer: either could tell a reader of the mailbox about the person's health. */
export const confirmReceipt = job<{ submissionId: string }>(
  'confirm_submission',
  async ({ submissionId }, { id, inspect, api }) => {
    const state = await inspect(({ load }) => load(submission, submissionId));
    if (!state.email) return;
    const mail: MailRequest = {
      to: state.email,
      subject: 'We have received your form',
      text: `Thank you. Your reference is ${submissionId}.`,
      about_ids: aboutIdsOf(state),
    };
    await (await api()).post('/pf/service/mails', mail, { 'idempotency-key': id });
  },
);
