import { eventsOf } from '../../define/event.ts';
import { int, money, oneOf, optional, timestamp, uuid } from '../../define/fields.ts';
import { measure, percent } from '../../vocabulary/values.ts';

const event = eventsOf('fa', 'fa_events');

export const faBudgetSubmitted = event(
  'fa_budget_submitted',
  'A budget awaits approval. Its total is that of its expenses.',
  {
    budget_id: uuid,
    fiscal_year: int,
    fund_id: optional(uuid),
    department_id: optional(uuid),
    total_amount: money,
    submitted_by: uuid,
  },
);

export const faBudgetApproved = event(
  'fa_budget_approved',
  'A budget came into force.',
  {
    budget_id: uuid,
    fiscal_year: int,
    fund_id: optional(uuid),
    department_id: optional(uuid),
    total_amount: money,
    approved_by: uuid,
    approved_at: timestamp,
    approval_level: int,
  },
  { aliases: ['budget_approved'], withheld: { budget_name: 'text' } },
);

export const faBudgetExceeded = event(
  'fa_budget_exceeded',
  'A posting took an account past a threshold of its budget.',
  {
    budget_id: uuid,
    account_id: uuid,
    fund_id: optional(uuid),
    department_id: optional(uuid),
    budget_amount: money,
    actual_amount: money,
    variance_percent: percent,
    threshold_type: oneOf('warning', 'critical'),
    triggered_by_entry_id: uuid,
    triggered_at: timestamp,
  },
  { aliases: ['budget_exceeded'], withheld: { budget_name: 'text', account_number: 'number' } },
);

export const kpiThresholdExceeded = event(
  'kpi_threshold_exceeded',
  'A financial indicator crossed its threshold.',
  { kpi_id: uuid, kpi_value: measure, threshold_type: oneOf('warning', 'critical'), exceeded_at: timestamp },
  { withheld: { kpi_name: 'text' } },
);
