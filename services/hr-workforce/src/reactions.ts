import { hrCredentialExpired, hrCredentialVerified } from '@hearth/contracts';
import { consumer, type Feature } from '@hearth/platform';
import { followClearance } from './clearances/index.ts';
import { censusReactions } from './coverage/index.ts';
import { tickInterview } from './exit-interviews/index.ts';
import { fileReactions } from './file/index.ts';
import { tickFinalPay } from './final-pay/index.ts';
import { learnGoal } from './performance/goals.ts';
import { reviewShifts } from './shifts/eligibility.ts';
import { react } from './toolkit.ts';

const followCredentials = [hrCredentialExpired, hrCredentialVerified].map((contract) =>
  react(contract, ({ payload }, work) => reviewShifts(work, payload.employee_id)),
);

/** They share a consumer, so that each topic is read once. */
export const reactions: Feature = {
  consumers: [
    consumer('workforce', [
      tickInterview,
      tickFinalPay,
      followClearance,
      learnGoal,
      ...followCredentials,
      ...censusReactions,
      ...fileReactions,
    ]),
  ],
};
