import { bySite, type Feature } from '@hearth/platform';
import { eventView, stateView } from '../toolkit.ts';
import { availabilityRoutes, expireHold } from './availability.ts';
import { type Bed, bed, type Outage, restored, takenOut } from './bed.ts';
import { bedEntity, bedRow } from './occupancy.ts';
import { routes } from './routes.ts';

const outageRow = ({ data }: { data: Outage & { until?: string } }, { id, siteId }: Bed) => [
  { outage_id: data.id, bed_id: id, site_id: siteId, from_date: data.from, until_date: data.until },
];

export const beds: Feature = {
  aggregates: [bed],
  views: [
    stateView('beds', bed, (state) => [bedRow(state)]),
    eventView('bed_outages', bed, takenOut, outageRow),
    eventView('bed_outages', bed, restored, outageRow),
  ],
  entities: [bedEntity],
  jobs: [expireHold],
  routes: bySite(...routes, ...availabilityRoutes),
};
