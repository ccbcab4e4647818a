import { consumer, type Feature } from '@hearth/platform';
import { reviewClinicalIncident } from './audits/index.ts';
import { facilityReactions } from './facilities/watching.ts';
import { incidentReactions } from './incidents/reactions.ts';
import { followJurisdiction } from './jurisdiction.ts';
import { policyReactions } from './policies/index.ts';
import { procedureReactions } from './procedures/index.ts';
import { takeUpGap } from './quality/index.ts';
import { complianceReactions } from './requirements/reactions.ts';
import { riskReactions } from './risks/index.ts';
import { staffReactions } from './staff/index.ts';
import { trainingReactions } from './training/enrolling.ts';

/** Incidents have a consumer to themselves, so that no other event that waits or fails can hold one up. */
export const reactions: Feature = {
  consumers: [
    consumer('incidents', incidentReactions),
    consumer('compliance', [
      ...staffReactions,
      ...policyReactions,
      ...trainingReactions,
      ...procedureReactions,
      ...complianceReactions,
      ...riskReactions,
      ...facilityReactions,
      reviewClinicalIncident,
      takeUpGap,
      followJurisdiction,
    ]),
  ],
};
