import { fwEventSchemaUpdated } from '@hearth/contracts';
import { consumer, type Feature, notice } from '@hearth/platform';
import { catalogueRoutes, deprecationView } from './catalogue.ts';
import { deprecation } from './deprecations.ts';
import { listeners } from './listeners.ts';
import { onEveryEvent } from './reaction.ts';
import { plan, runOnDate, runOnSchedule } from './timers.ts';
import { hook, webhookRoutes } from './webhooks.ts';

export const triggers: Feature = {
  aggregates: [listeners, plan, hook, deprecation],
  views: [deprecationView],
  routes: [...webhookRoutes, ...catalogueRoutes],
  consumers: [consumer('rules', [onEveryEvent])],
  jobs: [runOnSchedule, runOnDate],
  notices: [
    notice(fwEventSchemaUpdated, {
      title: 'The event {event_name}, which workflows use, has a new version',
      link: '/fw/workflows',
      to: { permission: 'fw.workflows.admin' },
    }),
  ],
};
