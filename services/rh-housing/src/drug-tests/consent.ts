import { gapIn } from '@hearth/contracts';
import { addMonths, aggregate, type Decision, type EventOf, internal, outOfRange, type Row } from '@hearth/platform';
import type { result_consentsModel } from '../../prisma/generated/models.ts';
import { keysOf, type Stay } from '../episodes/stay-record.ts';

// 42 CFR 2.31: a consent says who may be told, for what purpose and until when, and can be revoked.

export const purposes = ['house_operations', 'treatment', 'legal', 'payment'] as const;

export interface Consent extends Row<result_consentsModel> {
  readonly purposes: string[];
  /** Empty for everyone whose role may read results. */
  readonly reader_user_ids: string[];
}

export const granted = internal('rh_result_consent_granted').of<Omit<Consent, 'result_consent_id' | 'granted_at'>>();
export const revoked = internal('rh_result_consent_revoked').of<object>();

// It has no `siteOf`, as it follows the stay through transfers: its routes find it in the view first.
export const consent = aggregate<Consent>('result_consent', { notFound: 'RESULT_CONSENT_NOT_FOUND' })
  .startsWith(granted, ({ streamId, data, recordedAt }) => ({
    result_consent_id: streamId,
    ...data,
    granted_at: recordedAt,
  }))
  .on(revoked, (state, { recordedAt }) => ({ ...state, revoked_at: recordedAt }));

type ConsentDecision = Decision<EventOf<typeof consent>>;

type Grant = Pick<Consent, 'purposes' | 'reader_user_ids' | 'expires_on'> & { readonly stay: Stay };

export const grant = (_: Consent | undefined, { stay, ...scope }: Grant): ConsentDecision =>
  outOfRange('expires_on', scope.expires_on, stay.today, addMonths(stay.today, 12)) ?? [
    granted({ ...keysOf(stay), ...scope }),
  ];

export const revoke = ({ revoked_at }: Consent): ConsentDecision => (revoked_at ? [] : [revoked({})]);

export interface Reading {
  readonly episodeId: string;
  readonly userId: string | undefined;
  readonly purpose: string;
  readonly today: string;
}

/** It holds through its last day, for the tests of one stay. */
export function permits(state: Consent, { episodeId, userId, purpose, today }: Reading): boolean {
  const categories = ['test_results'];
  const terms = { ...state, recipient_type: 'care_team', recipient_ids: state.reader_user_ids, categories };
  const intended = { recipient_type: 'care_team', recipient_id: userId, purposes: [purpose], categories } as const;
  return state.episode_id === episodeId && gapIn(terms, intended, today) === undefined;
}
