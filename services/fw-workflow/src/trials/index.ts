import type { Feature } from '@hearth/platform';
import { backtestRoute } from './backtest.ts';
import { dataset, datasetPart, datasetRoutes, datasetView } from './datasets.ts';
import { sandboxRoute } from './sandbox.ts';
import { testCase, testCaseRoutes, testCaseView } from './test-cases.ts';

export const trials: Feature = {
  aggregates: [dataset, datasetPart, testCase],
  views: [datasetView, testCaseView],
  routes: [sandboxRoute, backtestRoute, ...datasetRoutes, ...testCaseRoutes],
};
