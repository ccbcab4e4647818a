import { consumer, type Feature } from '@hearth/platform';
import { tickInterview } from './exit-interviews/index.ts';
import { tickFinalPay } from './final-pay/index.ts';

/** The workforce's reactions to its own events share a consumer, so that its topic is read once. */
export const reactions: Feature = {
  consumers: [consumer('workforce', [tickInterview, tickFinalPay])],
};
