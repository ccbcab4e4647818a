import { eventsOf } from '../../define/event.ts';
import { code, date, list, money, oneOf, optional, record, timestamp, uuid } from '../../define/fields.ts';
import { journalSources } from '../../vocabulary/finance.ts';
import { eventName } from '../../vocabulary/values.ts';

const event = eventsOf('fa', 'fa_events');

export const journalEntryPosted = event(
  'journal_entry_posted',
  'A balanced entry was written to the general ledger. With document_date, it is late: that day was locked.',
  {
    journal_entry_id: uuid,
    entry_number: code(/^JE-\d{6,}$/, 16),
    entry_date: date,
    total_debit: money,
    total_credit: money,
    status: oneOf('posted'),
    source: oneOf(...journalSources),
    source_document_id: optional(uuid),
    fiscal_period_id: uuid,
    posted_by: optional(uuid),
    posted_at: timestamp,
    lines: list(
      record({
        account_id: uuid,
        fund_id: optional(uuid),
        department_id: optional(uuid),
        debit: money,
        credit: money,
        project_id: optional(uuid),
        site_id: optional(uuid),
      }),
    ),
    document_date: optional(date),
    source_event: optional(eventName),
    source_event_id: optional(uuid),
    reverses_entry_id: optional(uuid),
  },
  { version: 2, withheld: { description: 'text' } },
);
