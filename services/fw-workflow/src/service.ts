import { defineService } from '@hearth/platform';
import { PrismaClient } from '../prisma/generated/client.ts';
import { approvals } from './approvals/index.ts';
import { deadLetters } from './dead-letters/index.ts';
import { decisions } from './decisions/index.ts';
import { executions } from './executions/index.ts';
import { formsAndSubmissions } from './forms/index.ts';
import { outsideCalls } from './outside/index.ts';
import { queries } from './queries/index.ts';
import { transfer } from './transfer/index.ts';
import { trials } from './trials/index.ts';
import { triggers } from './triggers/index.ts';
import { workflowDefinitions } from './workflows/index.ts';

export const service = defineService({
  name: 'fw-workflow',
  core: 'fw',
  migrations: new URL('../migrations/', import.meta.url),
  prisma: (adapter) => new PrismaClient({ adapter }),
  features: [
    workflowDefinitions,
    triggers,
    executions,
    outsideCalls,
    queries,
    approvals,
    decisions,
    formsAndSubmissions,
    trials,
    transfer,
    deadLetters,
  ],
});
