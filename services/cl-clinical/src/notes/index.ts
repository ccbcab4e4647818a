import { consumer, type Feature } from '@hearth/platform';
import { stateView } from '../toolkit.ts';
import { billingRoutes } from './billing.ts';
import { group, withCounts } from './group.ts';
import { groupEntity, groupRoutes } from './group-routes.ts';
import { note } from './note.ts';
import { noteRoutes, notes } from './routes.ts';
import { visit, visitReactions } from './visit.ts';

export const documentation: Feature = {
  aggregates: [note, group, visit],
  views: [
    stateView('notes', note, (state) => [state]),
    stateView('group_sessions', group, (state) => [withCounts(state)]),
  ],
  entities: [notes.entity, groupEntity],
  routes: [...noteRoutes, ...groupRoutes, ...billingRoutes],
  consumers: [consumer('visits', visitReactions)],
};
