import {
  closePeriodApproved,
  closePeriodCompleted,
  closePeriodStarted,
  closeTaskAssigned,
  closeTaskCompleted,
} from '@hearth/contracts';
import { type Feature, notice } from '@hearth/platform';
import { stateView } from '../toolkit.ts';
import { close, percentDone } from './close.ts';
import { closeEntity, routes } from './routes.ts';

const link = '/fa/close/{close_period_id}';
const toTeam = { link, to: { permission: 'fa.close.update' } } as const;

export const closing: Feature = {
  aggregates: [close],
  views: [stateView('close_periods', close, (state) => [{ ...state, completion_percentage: percentDone(state) }])],
  entities: [closeEntity],
  routes,
  notices: [
    notice(closePeriodStarted, { title: 'Work on closing a {period_type} has begun', ...toTeam }),
    notice(closeTaskAssigned, { title: 'You were given a task of the close', link, to: { users: ['assigned_to'] } }),
    notice(closeTaskCompleted, {
      title: 'Tasks of the close are being completed',
      ...toTeam,
      once: { per: ['close_period_id'], minutes: 240 },
    }),
    notice(closePeriodCompleted, {
      title: 'The close of a {period_type} awaits approval',
      link,
      priority: 'high',
      to: { permission: 'fa.close.approve' },
    }),
    notice(closePeriodApproved, { title: 'A {period_type} was closed and locked', ...toTeam }),
  ],
};
