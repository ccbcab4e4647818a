import { Choice, Shape } from '@hearth/contracts';
import { configuration, configurationId, type Feature, sharedAreas } from '@hearth/platform';
import { Type } from 'typebox';
import { serviceRoute } from '../toolkit.ts';
import { announcement } from './announce.ts';
import { settingRoutes } from './module-settings.ts';

export const sharedConfiguration: Feature = {
  aggregates: [announcement],
  routes: [
    ...settingRoutes,
    serviceRoute({
      method: 'GET',
      path: '/configuration/:area/:key',
      summary: 'Fetch a part of the configuration that an event announced',
      callers: 'any',
      params: Shape({ area: Choice(sharedAreas), key: Type.String({ maxLength: 100 }) }),
      response: Shape({ revision: Type.Integer(), value: Type.Unknown() }),
      handle: ({ params: { area, key } }, { inspect }) =>
        inspect(({ load }) => load(configuration, configurationId(area, key))),
    }),
  ],
};
