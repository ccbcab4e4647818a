import { bySite, consumer, type Feature } from '@hearth/platform';
import { account } from './account.ts';
import { arrears, houseViews } from './arrears.ts';
import { episodeBalance } from './balance.ts';
import { billRent, reactions } from './reactions.ts';
import { invoiceEntity, paymentEntity, routes } from './routes.ts';
import { views } from './views.ts';

export const rent: Feature = {
  aggregates: [account],
  views: [...views, ...houseViews],
  entities: [paymentEntity, invoiceEntity],
  routes: bySite(...routes, episodeBalance, arrears),
  consumers: [consumer('rent', reactions)],
  jobs: [billRent],
};
