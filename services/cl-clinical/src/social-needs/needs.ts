import { clSdohReferralCreated, clSdohScreeningCompleted, tellsOfSubstanceUse } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, type Row, refuse } from '@hearth/platform';
import type { sdoh_screeningsModel, social_referralsModel } from '../../prisma/generated/models.ts';
import { entryOf, type OnChart, type Sealed, sealed } from '../charts/entry.ts';

export const needs = [
  'housing',
  'food',
  'transportation',
  'utilities',
  'safety',
  'employment',
  'education',
  'legal',
] as const;
export const referralStatuses = ['open', 'sent', 'connected', 'not_connected', 'declined'] as const;

interface Screening extends Row<sdoh_screeningsModel> {
  readonly needs: string[];
}

export const screened = internal('cl_social_needs_screened').of<OnChart>().withPersonal<{ needs: string[] }>();
export const screeningCompleted = published(clSdohScreeningCompleted);

export const screening = aggregate<Screening>('sdoh_screening', { notFound: 'SOCIAL_SCREENING_NOT_FOUND' })
  .startsWith(screened, (event) => ({
    sdoh_screening_id: event.streamId,
    ...entryOf(event),
    needs: [],
    ...event.personal,
  }))
  .on(screeningCompleted);

type Referral = Row<social_referralsModel>;
type Progress = { readonly status: (typeof referralStatuses)[number] };

export const referred = internal('cl_social_need_referred')
  .of<OnChart<{ sdoh_screening_id: string }>>()
  .withPersonal<{ need: string }>();
export const referralCreated = published(clSdohReferralCreated);
export const followed = internal('cl_social_referral_followed')
  .of<Progress>()
  .withPersonal<Sealed<{ agency?: string }>>();

export const referral = aggregate<Referral>('social_referral', { notFound: 'SOCIAL_REFERRAL_NOT_FOUND' })
  .startsWith(referred, (event) => ({
    social_referral_id: event.streamId,
    ...entryOf(event),
    ...event.data,
    status: 'open',
    ...event.personal,
  }))
  .on(referralCreated)
  .on(followed, (state, { data, personal }) => ({ ...state, ...data, ...personal }));

/** One that did not connect is still a need, and can be sent again. */
export const isSettled = ({ status }: Referral) => status === 'connected' || status === 'declined';

export function follow(
  state: Referral,
  { status, agency = state.agency }: Progress & { agency?: string },
): Decision<EventOf<typeof referral>> {
  if (isSettled(state)) return refuse('CHART_ENTRY_CLOSED');
  if (status === 'open' || (status !== 'declined' && !agency))
    return refuse('REFERRAL_STEP_NOT_ALLOWED', { field: status === 'open' ? 'status' : 'agency' });
  return [followed({ status }, sealed(state, { agency }, state.is_protected || tellsOfSubstanceUse(agency)))];
}
