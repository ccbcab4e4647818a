import {
  ById,
  Choice,
  Id,
  Instant,
  IsoDate,
  Label,
  PART_2_NOTICE,
  ResidentialEpisodeContext,
  residentialStatuses,
  Shape,
  Version,
} from '@hearth/contracts';
import { consumer, type Feature, plainRows, recordOf, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { type Disclosure, disclose, readingBy } from '../consents/check.ts';
import { collection, command, route, serviceRoute, stateView } from '../toolkit.ts';
import { determineLevel, episode } from './episode.ts';
import { defaultHours, jobs, reactions } from './reactions.ts';

const { Optional } = Type;

const episodeEntity = collection(
  Shape({
    bhrf_episode_id: Id,
    organization_id: Id,
    chart_id: Optional(Id),
    resident_profile_id: Id,
    residence_id: Id,
    site_id: Optional(Id),
    status: Label(residentialStatuses),
    admitted_at: Instant,
    assessment_due_at: Instant,
    assessment_completed_at: Optional(Instant),
    plan_due_at: Instant,
    plan_completed_at: Optional(Instant),
    level_determined_at: Optional(Instant),
    discharged_on: Optional(IsoDate),
    version: Version,
  }),
  {
    type: 'cl_bhrf_episode',
    label: 'Residential episode',
    path: '/bhrf-episodes',
    idField: 'bhrf_episode_id',
    notFound: 'EPISODE_NOT_FOUND',
    permissions: { view: 'cl.bhrf.view', update: 'cl.bhrf.update' },
    subjectOf: ({ chart_id, resident_profile_id }) => chart_id ?? resident_profile_id,
    table: (db) => db.bhrf_episodes,
    present: plainRows,
    list: {
      summary: 'List residential episodes, latest first',
      filters: { chart_id: Id, status: Choice(residentialStatuses) },
      orderBy: [{ admitted_at: 'desc' }],
    },
  },
);

/** Any level is protected, whatever its scale: were only some, a missing one would give the answer. */
async function contextOf(work: Work, id: string, reading: Disclosure): Promise<ResidentialEpisodeContext> {
  const { chart_id, level, status, assessment_completed_at, assessment_due_at, plan_due_at } = await work.load(
    episode,
    id,
  );
  const isShown = chart_id && level && (await disclose(work, chart_id, reading)).isAllowed;
  return {
    status,
    locValue: isShown ? level : null,
    assessmentCompleted: assessment_completed_at !== undefined,
    assessmentDueDate: assessment_due_at,
    initialPlanDueDate: plan_due_at,
    notice: isShown ? PART_2_NOTICE : undefined,
  };
}

const ofContext = { method: 'GET', params: ById, response: ResidentialEpisodeContext } as const;

export const residential: Feature = {
  aggregates: [episode],
  views: [stateView('bhrf_episodes', episode, (state) => [state])],
  entities: [episodeEntity],
  consumers: [consumer('residential', reactions)],
  jobs,
  moduleSettings: [defaultHours],
  routes: [
    episodeEntity.list,
    route({
      ...ofContext,
      path: '/bhrf-episodes/:id/context',
      summary: "An episode's standing, with its level of care if there is consent",
      permission: 'cl.bhrf.view',
      auditsReads: true,
      handle: ({ params }, { log, member }) =>
        log((work) => contextOf(work, params.id, readingBy(member, 'level_of_care'))),
    }),

    serviceRoute({
      ...ofContext,
      path: '/service/bhrf-episodes/:id/context',
      summary: "An episode's standing, with its level of care if this payer may be told",
      callers: ['pm', 'gr'],
      query: Shape({ payer_id: Optional(Id) }),
      handle: ({ params, query }, { log }) =>
        log((work) =>
          contextOf(work, params.id, {
            recipient_type: 'payer',
            recipient_id: query.payer_id,
            purposes: ['payment'],
            categories: ['level_of_care'],
            channel: 'service',
          }),
        ),
    }),

    command({
      method: 'POST',
      path: '/bhrf-episodes/:id/level-of-care',
      summary: 'Determine the level of care, which makes the episode active. The answer does not repeat it',
      permission: 'cl.bhrf.update',
      params: ById,
      target: episode,
      body: Shape({
        loc_value: Type.String({ pattern: '^[A-Za-z0-9][A-Za-z0-9 ._-]*$', maxLength: 40, examples: ['ASAM 3.5'] }),
      }),
      writes: episodeEntity,
      response: episodeEntity.Record,
      handle: async ({ params, body }, work) =>
        recordOf(work, await work.execute(episode, params.id, determineLevel, body.loc_value)),
    }),
  ],
};
