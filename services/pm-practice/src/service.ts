import { defineService } from '@hearth/platform';
import { PrismaClient } from '../prisma/generated/client.ts';
import { appointments } from './appointments/index.ts';
import { encounters } from './encounters/index.ts';
import { leads } from './leads/index.ts';
import { patients } from './patients/index.ts';
import { providers } from './providers/index.ts';
import { referrals } from './referrals/index.ts';
import { absences } from './time-off/index.ts';
import { waitlist } from './waitlist/index.ts';

export const service = defineService({
  name: 'pm-practice',
  core: 'pm',
  migrations: new URL('../migrations/', import.meta.url),
  prisma: (adapter) => new PrismaClient({ adapter }),
  features: [patients, leads, referrals, providers, absences, appointments, waitlist, encounters],
});
