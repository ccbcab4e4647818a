import {
  type ConsentGap,
  type ConsentPurpose,
  clEmergencyAccessOpened,
  clPart2ConsentGranted,
  clPart2ConsentRevoked,
  consentGranted,
  consentRevoked,
  type ProtectedCategory,
  protectedCategories,
  type RecipientType,
} from '@hearth/contracts';
import {
  addMonths,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  outOfRange,
  published,
  type Row,
  refuse,
} from '@hearth/platform';
import type { consentsModel, emergency_accessesModel } from '../../prisma/generated/models.ts';

export const signers = ['patient', 'parent', 'guardian'] as const;
export const channels = ['chart', 'fhir', 'claim', 'service', 'check', 'manual', 'safety_plan'] as const;

export interface Consent extends Row<consentsModel> {
  readonly recipient_ids: string[];
  readonly purposes: string[];
  readonly categories: string[];
}

export interface Terms {
  readonly recipient_ids: string[];
  readonly recipient_name?: string;
  readonly purposes: ConsentPurpose[];
  readonly categories: ProtectedCategory[];
  readonly signer: (typeof signers)[number];
  readonly signed_on: string;
}

export interface Attempt {
  readonly chart_id: string;
  readonly channel: (typeof channels)[number];
  readonly recipient_type: RecipientType;
  readonly recipient_id: string | undefined;
  readonly purposes: readonly string[];
}

type Categories = { readonly categories: readonly string[] };
type Grant = Pick<Consent, 'chart_id' | 'expires_on'> & { readonly recipient_type: RecipientType };

export const recorded = internal('cl_consent_recorded').of<Grant>().withPersonal<Terms>();
export const granted = published(consentGranted);
export const part2Granted = published(clPart2ConsentGranted);
export const revoked = published(consentRevoked);
export const part2Revoked = published(clPart2ConsentRevoked);
/** On the stream of what allowed it, so that it cannot commit after a revocation. */
export const disclosed = internal('cl_record_disclosed').of<Attempt>().withPersonal<Categories>();
export const withheld = internal('cl_record_withheld').of<Attempt & Categories & { denial_reason: ConsentGap }>();

export const consent = aggregate<Consent>('consent', { notFound: 'CONSENT_NOT_FOUND' })
  // An erased person's consent has no purpose left, and so allows nothing.
  .startsWith(recorded, ({ streamId, data, personal, recordedAt }) => ({
    consent_id: streamId,
    recipient_ids: [],
    purposes: [],
    categories: [],
    ...data,
    ...personal,
    granted_at: recordedAt,
  }))
  .on(granted)
  .on(part2Granted)
  .on(revoked, (state, { recordedAt }) => ({ ...state, revoked_at: recordedAt }))
  .on(part2Revoked)
  .on(disclosed);

export const withholding = aggregate<object>('withholding').startsWith(withheld, () => ({}));

type ConsentDecision = Decision<EventOf<typeof consent>>;

const MAX_MONTHS = 60;

const summaryOf = ({ recipient_type, categories }: Pick<Consent, 'recipient_type' | 'categories'>) => ({
  consent_type: recipient_type,
  scope: categories.length === protectedCategories.length ? 'all' : 'limited',
});

function faultIn({ recipient_type, recipient_ids, recipient_name, purposes }: Grant & Terms) {
  if (recipient_type === 'outside' && !recipient_name) return 'recipient_name';
  if (recipient_type === 'application' && recipient_ids.length === 0) return 'recipient_ids';
  // 42 CFR 2.31(d)
  return purposes.includes('legal') && purposes.length > 1 ? 'purposes' : undefined;
}

export function grant(_: unknown, command: Grant & Terms & { id: string; today: string }): ConsentDecision {
  const { id, today, chart_id, recipient_type, expires_on, ...terms } = command;
  const field = faultIn(command);
  if (field) return refuse('CONSENT_TERMS_INVALID', { field });
  const ids = { consent_id: id, patient_id: chart_id };
  // Someone outside has no id here but that of the consent which names them.
  const details = recipient_type === 'outside' ? { ...terms, recipient_ids: [id] } : terms;
  return (
    outOfRange('signed_on', terms.signed_on, addMonths(today, -MAX_MONTHS), today) ??
    outOfRange('expires_on', expires_on, today, addMonths(today, MAX_MONTHS)) ?? [
      recorded({ chart_id, recipient_type, expires_on }, { subjectId: chart_id, details }),
      granted({ ...ids, ...summaryOf(command) }),
      part2Granted(ids),
    ]
  );
}

export function revoke(state: Consent, patient_id: string): ConsentDecision {
  const ids = { consent_id: state.consent_id, patient_id };
  return state.revoked_at ? [] : [revoked({ ...ids, ...summaryOf(state) }), part2Revoked(ids)];
}

export const isInForce = ({ revoked_at, expires_on }: Consent, today: string) => !revoked_at && today <= expires_on;

export type Emergency = Row<emergency_accessesModel>;

export const emergencyOpened = published(clEmergencyAccessOpened).withPersonal<{ reason: string }>();
export const emergencyReviewed = internal('cl_emergency_access_reviewed').of<{ status: 'justified' | 'unjustified' }>();

/** 42 CFR 2.51: one person may read one chart for a short while, to treat a medical emergency. */
export const emergency = aggregate<Emergency>('emergency_access', { notFound: 'EMERGENCY_ACCESS_NOT_FOUND' })
  .startsWith(emergencyOpened, ({ data, personal, recordedAt }) => ({
    ...data,
    ...personal,
    opened_at: recordedAt,
    status: 'pending',
  }))
  .on(emergencyReviewed, (state, { data, recordedAt, userId }) => ({
    ...state,
    ...data,
    reviewed_at: recordedAt,
    reviewed_by: userId,
  }))
  .on(disclosed);

export const isOpenAt = ({ status, expires_at }: Emergency, now: string) =>
  status !== 'unjustified' && now < expires_at;

export function review(state: Emergency, { by, isJustified }: { by: string; isJustified: boolean }) {
  if (state.opened_by === by) return refuse('ACCESS_DENIED', { reason: 'Nobody reviews their own access.' });
  if (state.status !== 'pending') return refuse('CHART_ENTRY_CLOSED');
  return [emergencyReviewed({ status: isJustified ? 'justified' : 'unjustified' })];
}
