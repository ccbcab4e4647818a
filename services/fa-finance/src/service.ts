import { defineService } from '@hearth/platform';
import { PrismaClient } from '../prisma/generated/client.ts';
import { adjustments } from './adjustments/index.ts';
import { approvals } from './approvals/index.ts';
import { assets } from './assets/index.ts';
import { bank } from './bank/index.ts';
import { budgets } from './budgets/index.ts';
import { raises } from './budgets/raises.ts';
import { closing } from './close/index.ts';
import { commitments } from './commitments/index.ts';
import { consolidations } from './consolidation/index.ts';
import { dashboard } from './dashboard/index.ts';
import { dimensions } from './dimensions/index.ts';
import { donations } from './donations/index.ts';
import { expenses } from './expenses/index.ts';
import { indirectCosts } from './indirect-costs/index.ts';
import { intercompany } from './intercompany/index.ts';
import { ledger } from './ledger/index.ts';
import { payables } from './payables/index.ts';
import { payers } from './payers/index.ts';
import { practice } from './practice/index.ts';
import { projects } from './projects/index.ts';
import { purchasing } from './purchasing/index.ts';
import { rent } from './rent/index.ts';
import { reports } from './reports/index.ts';
import { requisitions } from './requisitions/index.ts';
import { revenue } from './revenue/index.ts';
import { tax } from './tax/index.ts';
import { treasury } from './treasury/index.ts';
import { vendors } from './vendors/index.ts';

export const service = defineService({
  name: 'fa-finance',
  core: 'fa',
  migrations: new URL('../migrations/', import.meta.url),
  prisma: (adapter) => new PrismaClient({ adapter }),
  features: [
    ledger,
    dimensions,
    rent,
    adjustments,
    payers,
    practice,
    donations,
    revenue,
    vendors,
    purchasing,
    requisitions,
    commitments,
    payables,
    expenses,
    tax,
    approvals,
    budgets,
    raises,
    projects,
    indirectCosts,
    assets,
    treasury,
    bank,
    intercompany,
    consolidations,
    closing,
    reports,
    dashboard,
  ],
});
