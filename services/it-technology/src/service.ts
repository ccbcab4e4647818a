import { defineService } from '@hearth/platform';
import { PrismaClient } from '../prisma/generated/client.ts';
import { assets } from './assets/index.ts';
import { changes } from './changes/index.ts';
import { incidents } from './incidents/index.ts';
import { licenses } from './licenses/index.ts';
import { patching } from './patching/index.ts';
import { provisioning } from './provisioning/index.ts';
import { purchases } from './purchases/index.ts';
import { reports } from './reports/index.ts';
import { tickets } from './tickets/index.ts';
import { vendors } from './vendors/index.ts';

export const service = defineService({
  name: 'it-technology',
  core: 'it',
  migrations: new URL('../migrations/', import.meta.url),
  prisma: (adapter) => new PrismaClient({ adapter }),
  features: [assets, tickets, vendors, licenses, incidents, patching, purchases, changes, provisioning, reports],
});
