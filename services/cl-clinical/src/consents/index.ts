import { clEmergencyAccessOpened } from '@hearth/contracts';
import { type Feature, notice } from '@hearth/platform';
import { stateView } from '../toolkit.ts';
import { consent, emergency, withholding } from './consent.ts';
import { disclosureRoutes, disclosureViews } from './disclosures.ts';
import { consentEntity, emergencyEntity, emergencyMinutes, routes } from './routes.ts';

export const consents: Feature = {
  aggregates: [consent, emergency, withholding],
  views: [
    stateView('consents', consent, (state) => [state]),
    stateView('emergency_accesses', emergency, (state) => [state]),
    ...disclosureViews,
  ],
  entities: [consentEntity, emergencyEntity],
  moduleSettings: [emergencyMinutes],
  routes: [...routes, ...disclosureRoutes],
  notices: [
    // Besides the clinical alert, which a policy or the kill switch can silence.
    notice(clEmergencyAccessOpened, {
      title: 'A chart was opened for an emergency',
      link: '/cl/emergency-accesses/{emergency_access_id}',
      priority: 'high',
      to: { permission: 'cl.emergency_access.review' },
    }),
  ],
};
