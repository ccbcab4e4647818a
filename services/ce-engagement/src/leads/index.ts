import { ceLeadWaitlisted } from '@hearth/contracts';
import { bySite, consumer, type Feature, notice } from '@hearth/platform';
import { stateView } from '../toolkit.ts';
import { conversionDetails, conversionReactions } from './conversion.ts';
import { lead } from './lead.ts';
import { patient, patientReactions } from './patients.ts';
import { leadEntity, routes } from './routes.ts';

export const leads: Feature = {
  aggregates: [lead, patient],
  views: [stateView('leads', lead, (state) => [state])],
  entities: [leadEntity],
  routes: [...bySite(...routes), conversionDetails],
  consumers: [consumer('conversions', conversionReactions), consumer('patients', patientReactions)],
  notices: [
    notice(ceLeadWaitlisted, {
      title: 'No bed is free for a lead',
      link: '/ce/leads/{lead_id}',
      to: { roles: ['admissions'] },
    }),
  ],
};
