import { defineService } from '@hearth/platform';
import { PrismaClient } from '../prisma/generated/client.ts';
import { appointments } from './appointments/index.ts';
import { authorizations } from './authorizations/index.ts';
import { batches } from './batches/index.ts';
import { charges } from './charges/index.ts';
import { claims } from './claims/index.ts';
import { clearinghouses } from './clearinghouses/index.ts';
import { collections } from './collections/index.ts';
import { coverages } from './coverages/index.ts';
import { denials } from './denials/index.ts';
import { eligibility } from './eligibility/index.ts';
import { encounters } from './encounters/index.ts';
import { fees } from './fees/index.ts';
import { inbound } from './inbound/index.ts';
import { leads } from './leads/index.ts';
import { patients } from './patients/index.ts';
import { payers } from './payers/index.ts';
import { payments } from './payments/index.ts';
import { providers } from './providers/index.ts';
import { referrals } from './referrals/index.ts';
import { remittances } from './remittances/index.ts';
import { reports } from './reports/index.ts';
import { rules } from './rules/index.ts';
import { stays } from './stays/index.ts';
import { absences } from './time-off/index.ts';
import { waitlist } from './waitlist/index.ts';
import { writeOffs } from './write-offs/index.ts';

export const service = defineService({
  name: 'pm-practice',
  core: 'pm',
  migrations: new URL('../migrations/', import.meta.url),
  prisma: (adapter) => new PrismaClient({ adapter }),
  features: [
    patients,
    leads,
    referrals,
    providers,
    absences,
    appointments,
    waitlist,
    encounters,
    payers,
    fees,
    coverages,
    eligibility,
    authorizations,
    stays,
    charges,
    claims,
    batches,
    clearinghouses,
    inbound,
    remittances,
    payments,
    denials,
    writeOffs,
    collections,
    rules,
    reports,
  ],
});
