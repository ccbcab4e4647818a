import type { Feature } from '@hearth/platform';
import { administrators } from './administrators.ts';
import { employment, followEmployment } from './employment.ts';
import { routes } from './routes.ts';
import { userEntity } from './shapes.ts';
import { user } from './user.ts';
import { views } from './views.ts';

export const users: Feature = {
  aggregates: [user, administrators, employment],
  consumers: [followEmployment],
  entities: [userEntity],
  views,
  routes,
  uniqueIndexes: { users_email: 'EMAIL_TAKEN' },
};
