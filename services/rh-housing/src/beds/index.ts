import { bySite, type Feature } from '@hearth/platform';
import { eventView } from '../toolkit.ts';
import { added, bed } from './bed.ts';
import { bedEntity } from './occupancy.ts';
import { routes } from './routes.ts';

export const beds: Feature = {
  aggregates: [bed],
  views: [
    eventView('beds', bed, added, (_, { id, residenceId, siteId, label }) => [
      { bed_id: id, residence_id: residenceId, site_id: siteId, label },
    ]),
  ],
  entities: [bedEntity],
  routes: bySite(...routes),
};
