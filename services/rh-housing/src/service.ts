import { defineService } from '@hearth/platform';
import { PrismaClient } from '../prisma/generated/client.ts';
import { beds } from './beds/index.ts';
import { charges } from './charges/index.ts';
import { episodes } from './episodes/index.ts';
import { paymentStatus } from './payment-status/index.ts';
import { residences } from './residences/index.ts';
import { residents } from './residents/index.ts';
import { rooms } from './rooms/index.ts';
import { waitlist } from './waitlist/index.ts';

export const service = defineService({
  name: 'rh-housing',
  core: 'rh',
  migrations: new URL('../migrations/', import.meta.url),
  prisma: (adapter) => new PrismaClient({ adapter }),
  features: [residences, rooms, beds, residents, episodes, charges, waitlist, paymentStatus],
});
