import { defineService } from '@hearth/platform';
import { PrismaClient } from '../prisma/generated/client.ts';
import { checklists } from './checklists/index.ts';
import { clearances } from './clearances/index.ts';
import { contractors } from './contractors/index.ts';
import { contractorTime } from './contractors/time.ts';
import { coverage } from './coverage/index.ts';
import { credentials } from './credentials/index.ts';
import { credentialTypes } from './credentials/types.ts';
import { employees } from './employees/index.ts';
import { exitInterviews } from './exit-interviews/index.ts';
import { file } from './file/index.ts';
import { finalPay } from './final-pay/index.ts';
import { jobDescriptions } from './job-descriptions/index.ts';
import { leave } from './leave/index.ts';
import { pay } from './pay/index.ts';
import { goals } from './performance/goals.ts';
import { improvementPlans } from './performance/plans.ts';
import { reviews } from './performance/reviews.ts';
import { positions } from './positions/index.ts';
import { reactions } from './reactions.ts';
import { discipline } from './relations/discipline.ts';
import { grievances } from './relations/grievances.ts';
import { workplaceIncidents } from './relations/incidents.ts';
import { timeExceptions } from './shifts/exceptions.ts';
import { shifts } from './shifts/index.ts';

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
    credentials,
    clearances,
    shifts,
    timeExceptions,
    coverage,
    leave,
    reviews,
    goals,
    improvementPlans,
    discipline,
    grievances,
    workplaceIncidents,
    pay,
    contractors,
    contractorTime,
    jobDescriptions,
    file,
    reactions,
  ],
});
