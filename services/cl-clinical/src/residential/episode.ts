import { clBhrfClinicalAssessmentCompleted, clBhrfLocDetermined } from '@hearth/contracts';
import {
  addMinutes,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  published,
  type Row,
  refuse,
} from '@hearth/platform';
import type { bhrf_episodesModel } from '../../prisma/generated/models.ts';

/** The clinical side of a stay in a behavioral health residential facility. It has the id of housing's stay. */
export interface Episode extends Row<bhrf_episodesModel> {
  readonly level?: string;
  readonly hours: Hours;
  /** It began, or ended, with a move within the stay, so the stay's own dates are not its dates. */
  readonly isByTransfer?: boolean;
  readonly hasMovedOut?: boolean;
  /** The version of housing's stay that was last heard of. */
  readonly stayVersion: number;
}

/** As the jurisdiction stood on admission. */
interface Hours {
  readonly assessment: number;
  readonly plan: number;
}

type Admission = Pick<
  Episode,
  'resident_profile_id' | 'residence_id' | 'site_id' | 'admitted_at' | 'hours' | 'stayVersion' | 'isByTransfer'
>;
export type StayChange = Partial<Pick<Episode, 'residence_id' | 'site_id' | 'admitted_at' | 'hasMovedOut'>> & {
  readonly stayVersion: number;
  /** Null while the stay goes on. */
  readonly ends_on: string | null;
  readonly isCancelled?: boolean;
};

export const opened = internal('cl_bhrf_episode_opened').of<Admission>();
export const linked = internal('cl_bhrf_episode_linked').of<{ chart_id: string }>();
export const stayChanged = internal('cl_bhrf_stay_changed').of<StayChange>();
export const levelDetermined = published(clBhrfLocDetermined).withPersonal<{ level: string }>();
export const assessed = published(clBhrfClinicalAssessmentCompleted);
export const planned = internal('cl_bhrf_plan_completed').of<{ plan_completed_at: string }>();

const deadlinesOf = ({ admitted_at, hours }: Pick<Episode, 'admitted_at' | 'hours'>) => ({
  assessment_due_at: addMinutes(admitted_at, hours.assessment * 60),
  plan_due_at: addMinutes(admitted_at, hours.plan * 60),
});

export const episode = aggregate<Episode>('bhrf_episode', {
  notFound: 'EPISODE_NOT_FOUND',
  isOpenedByEvent: true,
  siteOf: ({ site_id }) => site_id,
})
  .startsWith(opened, ({ streamId, data }) => ({
    bhrf_episode_id: streamId,
    ...data,
    ...deadlinesOf(data),
    status: 'pending',
  }))
  .on(linked, (state, { data }) => ({ ...state, ...data }))
  .on(stayChanged, (state, { data: { ends_on, isCancelled, ...change } }) => ({
    ...state,
    ...change,
    ...deadlinesOf({ ...state, ...change }),
    discharged_on: ends_on ?? undefined,
    status: ends_on
      ? isCancelled
        ? 'cancelled'
        : 'discharged'
      : state.level_determined_at
        ? 'clinically_active'
        : 'pending',
  }))
  .on(levelDetermined, (state, { data, personal }) => ({
    ...state,
    level: personal?.level,
    level_determined_at: data.determined_at,
    status: 'clinically_active',
  }))
  .on(assessed, (state, { data }) => ({ ...state, assessment_completed_at: data.completed_at }))
  .on(planned, (state, { data }) => ({ ...state, ...data }));

type EpisodeDecision = Decision<EventOf<typeof episode>>;

export const isUnderWay = ({ status }: Episode) => status === 'pending' || status === 'clinically_active';

export const followStay = (state: Episode, change: StayChange): EpisodeDecision =>
  change.stayVersion > state.stayVersion ? [stayChanged(change)] : [];

export function determineLevel(state: Episode, level: string, now: string): EpisodeDecision {
  const { bhrf_episode_id: episode_id, chart_id } = state;
  if (!isUnderWay(state)) return refuse('EPISODE_NOT_ACTIVE');
  if (!chart_id) return refuse('RESIDENT_HAS_NO_CHART');
  return [levelDetermined({ episode_id, chart_id, determined_at: now }, { subjectId: chart_id, details: { level } })];
}

/** The first intake and the first plan of the stay meet its deadlines. */
export function noteProgress(
  state: Episode,
  { intakeAt, planAt }: { intakeAt?: string; planAt?: string },
): EpisodeDecision {
  const { bhrf_episode_id: episode_id, chart_id } = state;
  if (!chart_id || !isUnderWay(state)) return [];
  return [
    ...(intakeAt && !state.assessment_completed_at ? [assessed({ episode_id, chart_id, completed_at: intakeAt })] : []),
    ...(planAt && !state.plan_completed_at ? [planned({ plan_completed_at: planAt })] : []),
  ];
}

export function isLate(state: Episode, task: keyof Hours, now: string): boolean {
  const [dueAt, doneAt] =
    task === 'assessment'
      ? [state.assessment_due_at, state.assessment_completed_at]
      : [state.plan_due_at, state.plan_completed_at];
  return isUnderWay(state) && !doneAt && dueAt <= now;
}
