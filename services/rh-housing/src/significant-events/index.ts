import {
  ById,
  Choice,
  Id,
  Instant,
  IsoDate,
  Label,
  rhCriticalSignificantEventReported,
  rhSignificantEventInvestigationCompleted,
  Shape,
} from '@hearth/contracts';
import { bySite, type Feature, inUtc, knownMember, notice, plainRows, recordOf, todayAt } from '@hearth/platform';
import { Type } from 'typebox';
import { stayFields, stayFilters, stayOf } from '../episodes/stay-record.ts';
import { involve, Residents } from '../residents/involved.ts';
import { collection, command, stateView } from '../toolkit.ts';
import {
  categories,
  close,
  conclude,
  eventStatuses,
  investigate,
  report,
  severities,
  significantEvent,
} from './significant-event.ts';

const { Optional } = Type;

const Account = Type.String({ minLength: 1, maxLength: 10_000 });
const action = { corrective_action: Optional(Account), action_due_date: Optional(IsoDate) };

const eventEntity = collection(
  Shape({
    significant_event_id: Id,
    ...stayFields,
    involved_resident_profile_ids: Residents,
    category: Optional(Label(categories)),
    severity: Label(severities),
    occurred_at: Instant,
    description: Optional(Account),
    status: Label(eventStatuses),
    reported_by: Optional(Id),
    investigation_id: Optional(Id),
    investigator_user_id: Optional(Id),
    findings: Optional(Account),
    ...action,
    closed_at: Optional(Instant),
  }),
  {
    type: 'rh_significant_event',
    label: 'Significant event',
    path: '/significant-events',
    idField: 'significant_event_id',
    notFound: 'SIGNIFICANT_EVENT_NOT_FOUND',
    permissions: { view: 'rh.significant_events.read', update: 'rh.significant_events.update' },
    hideable: ['description', 'findings', 'corrective_action'],
    isSiteAware: true,
    auditsReads: true,
    table: (db) => db.significant_events,
    present: plainRows,
    list: {
      summary: 'List significant events, latest first',
      filters: { ...stayFilters, status: Choice(eventStatuses), severity: Choice(severities) },
      orderBy: [{ occurred_at: 'desc' }],
    },
  },
);

const writing = { method: 'POST', writes: eventEntity, response: eventEntity.Record } as const;
const ofEvent = {
  ...writing,
  permission: 'rh.significant_events.update',
  params: ById,
  target: significantEvent,
} as const;
const link = '/rh/significant-events/{significant_event_id}';
const to = { permission: 'rh.significant_events.update' } as const;

export const significantEvents: Feature = {
  aggregates: [significantEvent],
  views: [stateView('significant_events', significantEvent, (state) => [state])],
  entities: [eventEntity],
  notices: [
    notice(rhCriticalSignificantEventReported, { title: 'A critical event was reported', link, priority: 'high', to }),
    notice(rhSignificantEventInvestigationCompleted, { title: 'An investigation was completed', link, to }),
  ],
  routes: bySite(
    eventEntity.list,
    command({
      ...writing,
      path: '/significant-events',
      summary: 'Report a significant event. An overdose or a death is always critical',
      permission: 'rh.significant_events.create',
      body: Shape({
        episode_id: Id,
        category: Choice(categories),
        severity: Choice(severities),
        occurred_at: Instant,
        description: Account,
        involved_resident_profile_ids: Optional(Residents),
      }),
      status: 201,
      async handle({ body: { episode_id, involved_resident_profile_ids = [], occurred_at, ...details } }, work) {
        const [stay, id] = [await stayOf(work, episode_id), work.newId()];
        await involve(work, id, [...new Set([stay.residentId, ...involved_resident_profile_ids])]);
        const facts = { significant_event_id: id, involved_resident_profile_ids, occurred_at: inUtc(occurred_at) };
        return recordOf(work, await work.start(significantEvent, id, report, { stay, ...facts, ...details }));
      },
    }),

    command({
      ...ofEvent,
      path: '/significant-events/:id/investigate',
      summary: 'Open the investigation',
      body: Shape({ investigator_user_id: Id }),
      async handle({ params, body }, work) {
        await work.load(knownMember, body.investigator_user_id);
        const assignment = { ...body, investigation_id: work.newId() };
        return recordOf(work, await work.execute(significantEvent, params.id, investigate, assignment));
      },
    }),

    command({
      ...ofEvent,
      path: '/significant-events/:id/conclude',
      summary: 'Complete the investigation. A corrective action becomes a compliance requirement',
      body: Shape({ findings: Account, ...action }),
      async handle({ params: { id }, body }, work) {
        const today = await todayAt(work, (await work.load(significantEvent, id)).site_id);
        return recordOf(work, await work.execute(significantEvent, id, conclude, { ...body, today }));
      },
    }),

    command({
      ...ofEvent,
      path: '/significant-events/:id/close',
      summary: 'Close a low or moderate event without an investigation',
      body: Shape({}),
      handle: async ({ params }, work) =>
        recordOf(work, await work.execute(significantEvent, params.id, close, undefined)),
    }),
  ),
};
