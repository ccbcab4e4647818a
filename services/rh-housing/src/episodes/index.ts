import { rhResidentAdmitted, rhResidentDischarged } from '@hearth/contracts';
import { bySite, type Feature, notice } from '@hearth/platform';
import { episode } from './episode.ts';
import { episodeEntity, routes } from './routes.ts';
import { views } from './views.ts';

const link = '/rh/episodes/{episode_id}';

export const episodes: Feature = {
  aggregates: [episode],
  entities: [episodeEntity],
  views,
  routes: bySite(...routes),
  notices: [
    notice(rhResidentAdmitted, { title: 'A resident was admitted', link, to: { roles: ['house_manager'] } }),
    notice(rhResidentDischarged, {
      title: 'A resident was discharged',
      link,
      to: { roles: ['house_manager', 'finance'] },
    }),
  ],
};
