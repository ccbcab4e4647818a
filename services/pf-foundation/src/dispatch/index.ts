import { isSelected } from '@hearth/contracts';
import { consumer, type Feature } from '@hearth/platform';
import { feedEventOf } from '../audit/entry.ts';
import { noteConfirmation } from '../erasure/index.ts';
import { tellOf } from '../notifications/notices.ts';
import { countReport } from '../quotas/usage.ts';
import { watchDenials } from '../security/index.ts';
import { trackSla } from '../slas/tracking.ts';
import { reactToAll } from '../toolkit.ts';
import { queueDelivery } from '../webhooks/deliver.ts';
import { listeners } from './listeners.ts';

/** Passes every event to those who are to hear of it. Nobody gets one from before they began to listen. */
const passOn = reactToAll(async (opened, work) => {
  const event = feedEventOf(opened);
  const [all = []] = await Promise.all([work.find(listeners, work.organizationId), tellOf(work, event)]);
  const wanting = all.filter(
    ({ since, selectors }) =>
      since <= event.occurred_at && selectors.some((selector) => isSelected(selector, event.event, event.payload)),
  );
  await Promise.all(wanting.map(({ id, kind }) => (kind === 'sla' ? trackSla : queueDelivery)(work, id, event)));
});

export const dispatch: Feature = {
  aggregates: [listeners],
  consumers: [
    consumer('dispatch', [passOn]),
    // What every service reports of itself.
    consumer('reports', [noteConfirmation, watchDenials, countReport]),
  ],
};
