import { clNotificationDispatched } from '@hearth/contracts';
import { type Feature, knownMember, notice } from '@hearth/platform';
import { stateView } from '../toolkit.ts';
import { dispatchSignal, escalate } from './dispatch.ts';
import { lastSignal, notification } from './notification.ts';
import { chains, policy } from './policy.ts';
import { routes } from './routes.ts';
import { settingsRoutes } from './settings-routes.ts';

const toRecipient = { link: '/cl/notifications', to: { users: ['recipient_user_id'] } } as const;

export const notifications: Feature = {
  aggregates: [policy, chains, notification, lastSignal],
  views: [
    stateView('members', knownMember, ({ roles, isActive }, user_id) => [{ user_id, roles, is_active: isActive }]),
    stateView('notification_policies', policy, (state) => [state]),
    stateView('notifications', notification, (state) => [state]),
  ],
  jobs: [dispatchSignal, escalate],
  routes: [...routes, ...settingsRoutes],
  notices: [
    notice(clNotificationDispatched, {
      ...toRecipient,
      when: { all: [{ field: 'severity', operator: 'not_equals', value: 'informational' }] },
      title: 'A clinical alert needs your acknowledgement',
      priority: 'high',
    }),
    notice(clNotificationDispatched, {
      ...toRecipient,
      topic: 'cl_notification_informational',
      when: { all: [{ field: 'severity', operator: 'equals', value: 'informational' }] },
      title: 'You have a clinical notification',
    }),
  ],
};
