import { residentChargeCreated } from '@hearth/contracts';
import { bySite, consumer, type Feature, notice } from '@hearth/platform';
import { account } from './account.ts';
import { arrears, houseViews } from './arrears.ts';
import { episodeBalance } from './balance.ts';
import { printRoutes } from './printing.ts';
import { billRent, reactions } from './reactions.ts';
import { invoiceEntity, paymentEntity, routes } from './routes.ts';
import { views } from './views.ts';

export const rent: Feature = {
  aggregates: [account],
  views: [...views, ...houseViews],
  entities: [paymentEntity, invoiceEntity],
  routes: bySite(...routes, ...printRoutes, episodeBalance, arrears),
  consumers: [consumer('rent', reactions)],
  jobs: [billRent],
  notices: [
    notice(residentChargeCreated, {
      topic: 'fa_resident_charged',
      title: 'Residents have new charges',
      link: '/fa/invoices',
      to: { roles: ['finance'] },
      once: { per: ['category'], minutes: 1440 },
    }),
  ],
};
