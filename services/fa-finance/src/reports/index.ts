import type { Feature } from '@hearth/platform';
import { ageing } from './ageing.ts';
import { budgetVsActual } from './budget-vs-actual.ts';
import { ledgerDetail } from './ledger-detail.ts';
import { statementRoutes } from './statement-routes.ts';
import { subledgers } from './subledgers.ts';

export const reports: Feature = {
  routes: [...statementRoutes, ...ledgerDetail, ...ageing, ...budgetVsActual, ...subledgers],
};
