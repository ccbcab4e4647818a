-- Has custom fields.
create table budgets (
  organization_id uuid not null,
  budget_id uuid not null,
  name text not null,
  fiscal_year integer not null,
  start_date date not null,
  end_date date not null,
  fund_id uuid,
  department_id uuid,
  warning_percent integer not null,
  critical_percent integer not null,
  total_revenue_cents bigint not null,
  total_expenses_cents bigint not null,
  status text not null,
  submitted_by uuid not null,
  approval_request_id uuid,
  primary key (organization_id, budget_id)
);
call declare_view('budgets');

-- Has custom fields.
create table projects (
  organization_id uuid not null,
  project_id uuid not null,
  project_number text not null,
  name text not null,
  start_date date not null,
  end_date date not null,
  fund_id uuid,
  award_cents bigint,
  drawn_cents bigint not null,
  budget_total_cents bigint not null,
  status text not null,
  primary key (organization_id, project_id)
);
call declare_view('projects');

-- Has custom fields.
create table drawdowns (
  organization_id uuid not null,
  drawdown_id uuid not null,
  project_id uuid not null,
  amount_cents bigint not null,
  request_date date not null,
  received_date date,
  status text not null,
  primary key (organization_id, drawdown_id)
);
call declare_view('drawdowns');

-- Has custom fields.
create table cost_pools (
  organization_id uuid not null,
  pool_id uuid not null,
  name text not null,
  account_ids uuid[] not null,
  primary key (organization_id, pool_id)
);
call declare_view('cost_pools');

-- Has custom fields.
create table cost_rates (
  organization_id uuid not null,
  rate_id uuid not null,
  pool_id uuid not null,
  fiscal_year integer not null,
  idc_rate float8 not null,
  basis text not null,
  pool_costs_cents bigint not null,
  direct_costs_cents bigint not null,
  primary key (organization_id, rate_id)
);
call declare_view('cost_rates');

-- Has custom fields.
create table kpis (
  organization_id uuid not null,
  kpi_id uuid not null,
  kpi_name text not null,
  metric text not null,
  target_value float8,
  warning_threshold float8 not null,
  critical_threshold float8 not null,
  is_active boolean not null,
  primary key (organization_id, kpi_id)
);
call declare_view('kpis');
