import { rhResidentAdmitted, rhResidentDischarged, rhResidentTransferred } from '@hearth/contracts';
import { bySite, type Feature, notice } from '@hearth/platform';
import { agreementEntity, agreementsView, signAgreement } from './agreements.ts';
import { changeRoutes } from './change-routes.ts';
import { episode } from './episode.ts';
import { episodeEntity, routes } from './routes.ts';
import { views } from './views.ts';

const link = '/rh/episodes/{episode_id}';

export const episodes: Feature = {
  aggregates: [episode],
  entities: [episodeEntity, agreementEntity],
  views: [...views, agreementsView],
  routes: bySite(...routes, ...changeRoutes, agreementEntity.list, signAgreement),
  notices: [
    notice(rhResidentAdmitted, { title: 'A resident was admitted', link, to: { roles: ['house_manager'] } }),
    notice(rhResidentTransferred, { title: 'A resident was transferred', link, to: { roles: ['house_manager'] } }),
    notice(rhResidentDischarged, {
      title: 'A resident was discharged',
      link,
      to: { roles: ['house_manager', 'finance'] },
    }),
  ],
};
