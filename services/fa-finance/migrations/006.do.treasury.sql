-- Has custom fields.
create table investments (
  organization_id uuid not null,
  investment_id uuid not null,
  investment_number text not null,
  investment_type text not null,
  amount_cents bigint not null,
  purchase_date date not null,
  maturity_date date not null,
  interest_rate float8 not null,
  notes text,
  proceeds_cents bigint,
  status text not null,
  created_at timestamptz not null,
  primary key (organization_id, investment_id)
);
call declare_view('investments');

-- Has custom fields.
create table credit_lines (
  organization_id uuid not null,
  credit_line_id uuid not null,
  name text not null,
  bank_account_id uuid not null,
  credit_limit_cents bigint not null,
  balance_cents bigint not null,
  warning_percent integer not null,
  primary key (organization_id, credit_line_id)
);
call declare_view('credit_lines');

-- Has custom fields.
create table bank_statements (
  organization_id uuid not null,
  statement_id uuid not null,
  bank_account_id uuid not null,
  end_date date not null,
  opening_balance_cents bigint not null,
  closing_balance_cents bigint not null,
  transaction_count integer not null,
  status text not null,
  primary key (organization_id, statement_id)
);
call declare_view('bank_statements');

-- Has custom fields.
create table bank_transactions (
  organization_id uuid not null,
  transaction_id uuid not null,
  statement_id uuid not null,
  bank_account_id uuid not null,
  position integer not null,
  transaction_date date not null,
  amount_cents bigint not null,
  description text,
  journal_entry_ids uuid[] not null,
  status text not null,
  primary key (organization_id, transaction_id)
);
create index bank_transactions_by_statement on bank_transactions (organization_id, statement_id, position);
call declare_view('bank_transactions');

-- The bank transaction, if any, in which an entry's amount on a bank account has cleared.
create table clearings (
  organization_id uuid not null,
  bank_account_id uuid not null,
  journal_entry_id uuid not null,
  cleared_date date,
  primary key (organization_id, bank_account_id, journal_entry_id)
);
call declare_view('clearings');

-- Has custom fields.
create table intercompany_transactions (
  organization_id uuid not null,
  transaction_id uuid not null,
  kind text not null,
  from_entity_id uuid not null,
  to_entity_id uuid not null,
  transaction_date date not null,
  amount_cents bigint not null,
  from_account_number text not null,
  to_account_number text not null,
  journal_entry_id uuid not null,
  entry_date date not null,
  primary key (organization_id, transaction_id)
);
call declare_view('intercompany_transactions');

-- Has custom fields.
create table consolidations (
  organization_id uuid not null,
  consolidation_id uuid not null,
  name text not null,
  as_of_date date not null,
  organization_ids uuid[] not null,
  status text not null,
  primary key (organization_id, consolidation_id)
);
call declare_view('consolidations');
