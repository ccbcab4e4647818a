import { consumer, type Feature } from '@hearth/platform';
import { trackCorrectiveAction } from './compliance/index.ts';
import { openFollowUp } from './drug-tests/index.ts';
import { offerFreedBed } from './waitlist/offers.ts';
import { stayReactions } from './whereabouts/index.ts';

/** Housing's reactions to its own events share a consumer, so that its topic is read once and not once a feature. */
export const ownEvents: Feature = {
  consumers: [consumer('house', [offerFreedBed, openFollowUp, trackCorrectiveAction, ...stayReactions])],
};
