import { defineService } from '@hearth/platform';
import { PrismaClient } from '../prisma/generated/client.ts';

export const service = defineService({
  name: 'pm-practice',
  core: 'pm',
  migrations: new URL('../migrations/', import.meta.url),
  prisma: (adapter) => new PrismaClient({ adapter }),
  features: [],
});
