import { syncRunFinished } from '@hearth/contracts';
import { type Feature, notice } from '@hearth/platform';
import { stateView } from '../toolkit.ts';
import { fetchRecords } from './fetching.ts';
import { link, linkView, sighting, sightingView } from './links.ts';
import { beginRun } from './orchestrator.ts';
import { routes, rowOf } from './routes.ts';
import { run } from './run.ts';
import { writeRecords } from './writing.ts';

export const runs: Feature = {
  aggregates: [run, link, sighting],
  views: [stateView('runs', run, (state) => [rowOf(state)]), linkView, sightingView],
  routes,
  jobs: [beginRun, fetchRecords, writeRecords],
  notices: [
    notice(syncRunFinished, {
      when: { field: 'status', operator: 'equals', value: 'failed' },
      title: 'A sync from another system has failed',
      link: '/sync/runs/{run_id}',
      to: { permission: 'sync.connections.manage' },
      once: { per: ['connection_id'], minutes: 24 * 60 },
    }),
  ],
};
