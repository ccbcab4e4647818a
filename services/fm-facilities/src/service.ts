import { defineService } from '@hearth/platform';
import { PrismaClient } from '../prisma/generated/client.ts';
import { register } from './register/index.ts';
import { workOrders } from './work-orders/index.ts';

export const service = defineService({
  name: 'fm-facilities',
  core: 'fm',
  migrations: new URL('../migrations/', import.meta.url),
  prisma: (adapter) => new PrismaClient({ adapter }),
  features: [register, workOrders],
});
