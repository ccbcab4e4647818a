import { defineService } from '@hearth/platform';
import { PrismaClient } from '../prisma/generated/client.ts';
import { checklists } from './checklists/index.ts';
import { clearance } from './clearances/clearance.ts';
import { credentialTypes } from './credentials/types.ts';
import { employees } from './employees/index.ts';
import { exitInterviews } from './exit-interviews/index.ts';
import { finalPay } from './final-pay/index.ts';
import { positions } from './positions/index.ts';
import { reactions } from './reactions.ts';

export const service = defineService({
  name: 'hr-workforce',
  core: 'hr',
  migrations: new URL('../migrations/', import.meta.url),
  prisma: (adapter) => new PrismaClient({ adapter }),
  features: [
    positions,
    employees,
    checklists,
    exitInterviews,
    finalPay,
    credentialTypes,
    { aggregates: [clearance] },
    reactions,
  ],
});
