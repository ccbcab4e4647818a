import { defineService } from '@hearth/platform';
import { PrismaClient } from '../prisma/generated/client.ts';
import { beds } from './beds/index.ts';
import { charges } from './charges/index.ts';
import { chores } from './chores/index.ts';
import { compliance } from './compliance/index.ts';
import { drugTests } from './drug-tests/index.ts';
import { episodes } from './episodes/index.ts';
import { meetings } from './meetings/index.ts';
import { paymentStatus } from './payment-status/index.ts';
import { phases } from './phases/index.ts';
import { ownEvents } from './reactions.ts';
import { reports } from './reports/index.ts';
import { residences } from './residences/index.ts';
import { residents } from './residents/index.ts';
import { patients } from './residents/patients.ts';
import { rooms } from './rooms/index.ts';
import { shiftNotes } from './shift-notes/index.ts';
import { significantEvents } from './significant-events/index.ts';
import { staff } from './staff/index.ts';
import { waitlist } from './waitlist/index.ts';
import { whereabouts } from './whereabouts/index.ts';

export const service = defineService({
  name: 'rh-housing',
  core: 'rh',
  migrations: new URL('../migrations/', import.meta.url),
  prisma: (adapter) => new PrismaClient({ adapter }),
  features: [
    residences,
    rooms,
    beds,
    residents,
    patients,
    episodes,
    charges,
    waitlist,
    paymentStatus,
    phases,
    meetings,
    chores,
    whereabouts,
    shiftNotes,
    staff,
    drugTests,
    significantEvents,
    compliance,
    reports,
    ownEvents,
  ],
});
