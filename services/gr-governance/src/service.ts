import { defineService } from '@hearth/platform';
import { PrismaClient } from '../prisma/generated/client.ts';
import { audits } from './audits/index.ts';
import { facilities } from './facilities/index.ts';
import { incidents } from './incidents/index.ts';
import { jurisdiction } from './jurisdiction.ts';
import { policies } from './policies/index.ts';
import { procedures } from './procedures/index.ts';
import { quality } from './quality/index.ts';
import { reactions } from './reactions.ts';
import { requirements } from './requirements/index.ts';
import { risks } from './risks/index.ts';
import { staff } from './staff/index.ts';
import { training } from './training/index.ts';

export const service = defineService({
  name: 'gr-governance',
  core: 'gr',
  migrations: new URL('../migrations/', import.meta.url),
  prisma: (adapter) => new PrismaClient({ adapter }),
  features: [
    staff,
    policies,
    training,
    procedures,
    requirements,
    audits,
    risks,
    quality,
    incidents,
    facilities,
    jurisdiction,
    reactions,
  ],
});
