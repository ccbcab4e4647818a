import { type Feature, removed } from '@hearth/platform';
import { stateView } from '../toolkit.ts';
import { documentEntity, rowOf } from './access.ts';
import { contentRoutes, documentLink, maxUpload } from './content-routes.ts';
import { document } from './document.ts';
import { documentRoutes, removeFiles } from './routes.ts';
import { signatureRoutes } from './signature-routes.ts';
import { storage } from './storage.ts';

export const documents: Feature = {
  aggregates: [document, documentLink],
  entities: [documentEntity],
  views: [
    stateView('documents', document, (state) => [
      state.status === 'deleted' ? removed({ document_id: state.id }) : rowOf(state),
    ]),
  ],
  routes: [...documentRoutes, ...contentRoutes, ...signatureRoutes],
  jobs: [removeFiles],
  settings: [storage],
  moduleSettings: [maxUpload],
};
