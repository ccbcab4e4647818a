import { defineService } from '@hearth/platform';
import { PrismaClient } from '../prisma/generated/client.ts';
import { connections } from './connections/index.ts';
import { imports } from './imports/index.ts';
import { runs } from './runs/index.ts';
import { staging } from './staging/index.ts';

export const service = defineService({
  name: 'sync',
  core: 'sync',
  migrations: new URL('../migrations/', import.meta.url),
  prisma: (adapter) => new PrismaClient({ adapter }),
  features: [staging, imports, connections, runs],
});
