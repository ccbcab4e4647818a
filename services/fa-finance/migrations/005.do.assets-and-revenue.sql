-- Has custom fields.
create table assets (
  organization_id uuid not null,
  asset_id uuid not null,
  asset_tag text not null,
  asset_name text not null,
  in_service_date date not null,
  method text not null,
  useful_life_months integer not null,
  purchase_cost_cents bigint not null,
  salvage_value_cents bigint not null,
  total_depreciation_cents bigint not null,
  book_value_cents bigint not null,
  -- The first month that is not yet depreciated, if there is one.
  next_month date,
  status text not null,
  primary key (organization_id, asset_id)
);
call declare_view('assets');

create table depreciations (
  organization_id uuid not null,
  asset_id uuid not null,
  depreciation_month date not null,
  depreciation_amount_cents bigint not null,
  journal_entry_id uuid not null,
  primary key (organization_id, asset_id, depreciation_month)
);
call declare_view('depreciations');

-- Has custom fields.
create table revenue_schedules (
  organization_id uuid not null,
  revenue_schedule_id uuid not null,
  revenue_contract_id uuid not null,
  name text not null,
  method text not null,
  start_date date not null,
  end_date date not null,
  total_cents bigint not null,
  recognized_cents bigint not null,
  status text not null,
  primary key (organization_id, revenue_schedule_id)
);
call declare_view('revenue_schedules');

-- Has custom fields.
create table payers (
  organization_id uuid not null,
  payer_id uuid not null,
  name text,
  payment_terms_days integer not null,
  is_active boolean not null,
  primary key (organization_id, payer_id)
);
call declare_view('payers');

-- Has custom fields.
create table payer_invoices (
  organization_id uuid not null,
  invoice_id uuid not null,
  invoice_number text not null,
  payer_id uuid not null,
  episode_id uuid,
  invoice_date date not null,
  due_date date not null,
  description text,
  amount_cents bigint not null,
  open_amount_cents bigint not null,
  status text not null,
  primary key (organization_id, invoice_id)
);
create index payer_invoices_by_payer on payer_invoices (organization_id, payer_id);
call declare_view('payer_invoices');

-- Each change of what is owed on a payer's invoice.
create table payer_movements (
  organization_id uuid not null,
  event_id uuid not null,
  payer_id uuid not null,
  document_id uuid not null,
  movement_date date not null,
  due_date date not null,
  amount_cents bigint not null,
  primary key (organization_id, event_id)
);
call declare_view('payer_movements');

-- Has custom fields.
create table payer_payments (
  organization_id uuid not null,
  payment_id uuid not null,
  payer_id uuid not null,
  bank_account_id uuid not null,
  payment_date date not null,
  reference_number text,
  amount_cents bigint not null,
  status text not null,
  primary key (organization_id, payment_id)
);
call declare_view('payer_payments');

-- Has custom fields.
create table donations (
  organization_id uuid not null,
  donation_id uuid not null,
  donation_date date not null,
  amount_cents bigint not null,
  restriction text not null,
  fund_id uuid not null,
  campaign_id uuid,
  primary key (organization_id, donation_id)
);
create index donations_by_date on donations (organization_id, donation_date);
call declare_view('donations');

create table completed_campaigns (
  organization_id uuid not null,
  campaign_id uuid not null,
  completion_date date not null,
  total_raised_cents bigint not null,
  goal_amount_cents bigint,
  primary key (organization_id, campaign_id)
);
call declare_view('completed_campaigns');
