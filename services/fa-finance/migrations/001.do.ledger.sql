-- Has custom fields.
create table ledger_accounts (
  organization_id uuid not null,
  account_id uuid not null,
  account_number text not null,
  name text not null,
  type text not null,
  cash_category text,
  is_bank boolean not null,
  is_control boolean not null,
  is_active boolean not null,
  primary key (organization_id, account_id)
);
call declare_view('ledger_accounts');

-- Has custom fields.
create table journal_entries (
  organization_id uuid not null,
  journal_entry_id uuid not null,
  entry_number text not null,
  entry_date date not null,
  -- Of a late entry: the locked day to which it belongs.
  document_date date,
  total_cents bigint not null,
  source text not null,
  source_document_id uuid,
  source_event text,
  source_event_id uuid,
  reverses_entry_id uuid,
  fiscal_period_id uuid not null,
  posted_by uuid,
  posted_at timestamptz not null,
  primary key (organization_id, journal_entry_id)
);
create index journal_entries_by_date on journal_entries (organization_id, entry_date);
create index journal_entries_by_source on journal_entries (organization_id, source_document_id);
create index journal_entries_late on journal_entries (organization_id, document_date) where document_date is not null;
call declare_view('journal_entries');

create table journal_lines (
  organization_id uuid not null,
  journal_entry_id uuid not null,
  line_number integer not null,
  entry_date date not null,
  account_id uuid not null,
  fund_id uuid,
  department_id uuid,
  project_id uuid,
  site_id uuid,
  debit_cents bigint not null check (debit_cents >= 0),
  credit_cents bigint not null check (credit_cents >= 0),
  primary key (organization_id, journal_entry_id, line_number)
);
-- Every report adds up an account's lines between two days, and does so from this index alone.
create index journal_lines_by_account on journal_lines (organization_id, account_id, entry_date)
  include (debit_cents, credit_cents, fund_id, department_id, project_id, site_id);
call declare_view('journal_lines');

create table manual_entries (
  organization_id uuid not null,
  journal_entry_id uuid not null,
  description text,
  reversed_by_entry_id uuid,
  primary key (organization_id, journal_entry_id)
);
call declare_view('manual_entries');

-- Has custom fields.
create table funds (
  organization_id uuid not null,
  fund_id uuid not null,
  name text not null,
  restriction text not null,
  is_active boolean not null,
  primary key (organization_id, fund_id)
);
call declare_view('funds');

-- Has custom fields.
create table departments (
  organization_id uuid not null,
  department_id uuid not null,
  name text not null,
  is_active boolean not null,
  primary key (organization_id, department_id)
);
call declare_view('departments');

-- Has custom fields.
create table close_periods (
  organization_id uuid not null,
  close_period_id uuid not null,
  period_name text not null,
  period_type text not null,
  fiscal_period_id uuid not null,
  period_start_date date not null,
  period_end_date date not null,
  status text not null,
  completion_percentage integer not null,
  primary key (organization_id, close_period_id)
);
call declare_view('close_periods');
