import type { Feature } from '@hearth/platform';
import { batch, forgetBatches } from './batches.ts';
import { forgetProblems, problemView, rejection } from './rejections.ts';

export const staging: Feature = {
  aggregates: [batch, rejection],
  views: [problemView],
  jobs: [forgetBatches, forgetProblems],
};
