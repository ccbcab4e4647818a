import { syncImportFinished } from '@hearth/contracts';
import { type Feature, notice } from '@hearth/platform';
import { stateView } from '../toolkit.ts';
import { fileImport } from './import.ts';
import { importedRecord, lane } from './memory.ts';
import { previewRoutes } from './preview-routes.ts';
import { routes, rowOf } from './routes.ts';
import { writeImport } from './writing.ts';

export const imports: Feature = {
  aggregates: [fileImport, lane, importedRecord],
  views: [stateView('imports', fileImport, (state) => [rowOf(state)])],
  routes: [...previewRoutes, ...routes],
  jobs: [writeImport],
  notices: [
    notice(syncImportFinished, {
      title: 'Your import has ended: {created_count} rows added, {rejected_count} rejected',
      link: '/sync/imports/{import_id}',
      to: { users: ['started_by'] },
    }),
  ],
};
