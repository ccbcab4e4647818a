import { defineService } from '@hearth/platform';
import { PrismaClient } from '../prisma/generated/client.ts';
import { approvals } from './approvals/index.ts';
import { deadLetters } from './dead-letters/index.ts';
import { executions } from './executions/index.ts';
import { rules } from './rules/index.ts';

export const service = defineService({
  name: 'fw-workflow',
  core: 'fw',
  migrations: new URL('../migrations/', import.meta.url),
  prisma: (adapter) => new PrismaClient({ adapter }),
  features: [approvals, rules, executions, deadLetters],
});
