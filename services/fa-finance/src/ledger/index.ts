import { journalEntryPosted } from '@hearth/contracts';
import { counter, type Feature, notice } from '@hearth/platform';
import { ledgerAccount } from './account.ts';
import { accountEntity, accountRoutes } from './account-routes.ts';
import { entryEntity, entryRoutes } from './entry-routes.ts';
import { ledger as journal } from './ledger.ts';
import { manualEntry } from './manual-entry.ts';
import { firstFiscalMonth } from './periods.ts';
import { views } from './views.ts';

export const ledger: Feature = {
  aggregates: [journal, ledgerAccount, manualEntry, counter],
  views,
  entities: [accountEntity, entryEntity],
  routes: [...accountRoutes, ...entryRoutes],
  moduleSettings: [firstFiscalMonth],
  notices: [
    notice(journalEntryPosted, {
      topic: 'fa_late_entry_posted',
      when: { field: 'document_date', operator: 'is_present' },
      title: '{entry_number} belongs to {document_date}, which is locked, and was posted on {entry_date}',
      link: '/fa/journal-entries/{journal_entry_id}',
      to: { roles: ['finance'] },
      once: { per: ['fiscal_period_id'], minutes: 60 },
    }),
  ],
};
