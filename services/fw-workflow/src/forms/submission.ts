import { isDeepStrictEqual } from 'node:util';
import {
  type FieldChanges,
  type FieldValues,
  formSubmitted,
  formUpdated,
  fwExternalFormSubmitted,
  fwFormSignatureCaptured,
  fwSignedDocumentGenerated,
} from '@hearth/contracts';
import {
  aggregate,
  type Decision,
  derivedId,
  digestOf,
  type EventOf,
  internal,
  published,
  Refusal,
  refuse,
} from '@hearth/platform';
import { answersFor, defaultsOf, type Form } from './form.ts';

export const MAX_REVISIONS = 50;
export const submissionStatuses = ['draft', 'submitted', 'approved', 'rejected'] as const;

export interface Opening {
  readonly formId: string;
  readonly formVersion: number;
  readonly signatureKeys: readonly string[];
  readonly siteId?: string;
  /** Whom it is about. Erasing them erases it. */
  readonly aboutId?: string;
  /** A user, or for the public, the portal. */
  readonly userId?: string;
  readonly portalId?: string;
}

export interface Signature {
  readonly signature_id: string;
  readonly key: string;
  readonly user_id?: string;
  readonly signed_name?: string;
  readonly signed_at: string;
  /** Of the form's version and the answers that were signed. */
  readonly digest?: string;
}

export interface Submission extends Opening {
  readonly id: string;
  readonly status: string;
  readonly createdAt: string;
  readonly submittedAt?: string;
  /** These are missing after an erasure. */
  readonly answers?: FieldValues;
  readonly email?: string;
  /** The answers as they were handed in, and after each change since. */
  readonly revisions: readonly (FieldValues | null)[];
  readonly signatures: readonly Signature[];
  readonly documentId?: string;
}

export const opened = internal('fw_submission_opened').of<Opening>().withPersonal<{ email?: string }>();
export const answered = internal('fw_submission_answered').of<object>().withPersonal<{ answers: FieldValues }>();
export const submitted = published(formSubmitted);
export const updated = published(formUpdated);
export const cameFromOutside = published(fwExternalFormSubmitted);
export const signed = published(fwFormSignatureCaptured).withPersonal<{ signed_name: string; digest: string }>();
export const documented = published(fwSignedDocumentGenerated);

const fieldIdOf = (formId: string, key: string) => derivedId(formId, 'signature', key);

const revised = (state: Submission, revision: number) =>
  revision > state.revisions.length ? [...state.revisions, state.answers ?? null] : state.revisions;

export const submission = aggregate<Submission>('submission', {
  notFound: 'SUBMISSION_NOT_FOUND',
  siteOf: ({ siteId }) => siteId,
})
  .startsWith(opened, ({ streamId, data, personal, recordedAt }) => ({
    ...data,
    ...personal,
    id: streamId,
    status: 'draft',
    createdAt: recordedAt,
    revisions: [],
    signatures: [],
  }))
  .on(answered, (state, { personal }) => ({ ...state, answers: personal?.answers }))
  .on(submitted, (state, { recordedAt }) => ({
    ...state,
    status: 'submitted',
    submittedAt: recordedAt,
    revisions: revised(state, 1),
  }))
  .on(updated, (state, { data }) => ({ ...state, status: data.new_status, revisions: revised(state, data.revision) }))
  .on(cameFromOutside)
  .on(signed, (state, { data: { signature_id, field_key, signer_user_id }, personal, recordedAt }) => ({
    ...state,
    signatures: [
      ...state.signatures,
      { signature_id, key: field_key, user_id: signer_user_id, ...personal, signed_at: recordedAt },
    ],
  }))
  .on(documented, (state, { data }) => ({ ...state, documentId: data.document_id }));

type Event = EventOf<typeof submission>;

const identityOf = ({ id, formId, userId, portalId }: Submission) => ({
  submission_id: id,
  form_id: formId,
  submitted_by: userId ?? portalId ?? id,
});

export const awaitedSignatures = ({ signatureKeys, signatures }: Submission) =>
  signatureKeys.filter((key) => !signatures.some((each) => each.key === key));

export interface Filling {
  readonly form: Form;
  readonly changes: FieldChanges;
  readonly isSubmitting: boolean;
  /** The first answers go over the form's defaults. */
  readonly isFirst?: boolean;
}

export function fill(state: Submission, { form, changes, isSubmitting, isFirst }: Filling): Decision<Event> {
  const before = isFirst ? defaultsOf(form) : state.answers;
  if (!before) return refuse('PERSON_ERASED');
  const isDraft = state.status === 'draft';
  if (state.signatures.length > 0 || (!isDraft && state.status !== 'submitted')) return refuse('SUBMISSION_LOCKED');
  const answers = answersFor(form, before, changes, isDraft && !isSubmitting);
  if (answers instanceof Refusal) return answers;
  const changed_fields = Object.keys({ ...before, ...answers }).filter(
    (key) => !isDeepStrictEqual(before[key], answers[key]),
  );
  const saving =
    isFirst || changed_fields.length > 0 ? [answered({}, { subjectId: state.id, details: { answers } })] : [];
  const identity = { ...identityOf(state), new_status: 'submitted', revision: state.revisions.length + 1 };
  if (isDraft) return isSubmitting ? [...saving, submitted({ trigger_type: 'form_submitted', ...identity })] : saving;
  if (saving.length === 0) return [];
  if (state.revisions.length >= MAX_REVISIONS) return refuse('SUBMISSION_LOCKED', { max_revisions: MAX_REVISIONS });
  return [...saving, updated({ trigger_type: 'form_updated', ...identity, old_status: state.status, changed_fields })];
}

export function review(
  state: Submission,
  { status, userId }: { status: 'approved' | 'rejected'; userId: string },
): Decision<Event> {
  if (state.status !== 'submitted') return refuse('SUBMISSION_NOT_SUBMITTED');
  if (status === 'approved' && userId === state.userId) return refuse('SELF_APPROVAL');
  const change = { old_status: state.status, new_status: status, revision: state.revisions.length, changed_fields: [] };
  return [updated({ trigger_type: 'form_updated', ...identityOf(state), ...change })];
}

export interface Signing {
  readonly form: Form;
  readonly key: string;
  readonly signedName: string;
  /** The revision that the signer read. */
  readonly revision: number;
  /** Missing for the person who handed the form in through the portal. */
  readonly signer?: { readonly userId: string; readonly roles: readonly string[] };
}

export function sign(state: Submission, { form, key, signedName, revision, signer }: Signing): Decision<Event> {
  const { id, formId, formVersion, answers, status } = state;
  if (!answers) return refuse('PERSON_ERASED');
  if (status === 'draft' || status === 'rejected') return refuse('SUBMISSION_NOT_SUBMITTED');
  const place = form.signatures?.find((each) => each.key === key);
  if (!place || !awaitedSignatures(state).includes(key)) return refuse('SIGNATURE_NOT_AWAITED', { field: 'key' });
  const isTheirs = place.roles
    ? place.roles.some((role) => signer?.roles.includes(role)) && signer?.userId !== state.userId
    : signer?.userId === state.userId;
  // A countersignature is someone else's.
  const hasCountersigned = place.roles && state.signatures.some(({ user_id }) => user_id === signer?.userId);
  if (!isTheirs || hasCountersigned) return refuse('NOT_THE_SIGNER');
  if (revision !== state.revisions.length) return refuse('VERSION_MISMATCH', { field: 'revision' });
  const digest = digestOf(
    JSON.stringify([id, formId, formVersion, form.fields.map(({ field_key }) => answers[field_key] ?? null)]),
  );
  const payload = {
    form_id: formId,
    submission_id: id,
    field_id: fieldIdOf(formId, key),
    field_key: key,
    signature_id: derivedId(id, key),
    signer_user_id: signer?.userId,
  };
  return [signed(payload, { subjectId: id, details: { signed_name: signedName, digest } })];
}
