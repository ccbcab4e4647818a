import { Landmark } from 'lucide-react';
import { type Area, picker, view } from '../../area.ts';

const payments = () => import('./payments.tsx');
const ledger = () => import('./ledger.tsx');

export const area: Area = {
  label: 'Finance',
  icon: Landmark,
  order: 20,
  pages: [
    {
      path: '/fa/payments',
      label: 'Payments',
      group: 'Rent',
      permission: 'fa.payments.view',
      view: view(payments, 'Payments'),
    },
    {
      path: '/fa/payments/:id',
      label: 'Payment Details',
      permission: 'fa.payments.view',
      view: view(payments, 'Payment'),
    },
    {
      path: '/fa/invoices',
      label: 'Invoices',
      group: 'Rent',
      permission: 'fa.invoices.view',
      view: view(() => import('./statement.tsx'), 'Invoices'),
    },
    {
      path: '/fa/journal-entries',
      label: 'Journal',
      group: 'Ledger',
      permission: 'fa.ledger.view',
      view: view(ledger, 'Journal'),
    },
    {
      path: '/fa/journal-entries/:id',
      label: 'Entry Details',
      permission: 'fa.ledger.view',
      view: view(ledger, 'JournalEntry'),
    },
    {
      path: '/fa/trial-balance',
      label: 'Trial Balance',
      group: 'Ledger',
      permission: 'fa.reports.view',
      view: view(ledger, 'TrialBalance'),
    },
  ],
  pickers: {
    account_id: picker(
      'GET /fa/reports/trial-balance',
      'account_id',
      (account) => `${account.account_number} ${account.name}`,
    ),
  },
};
