create table requisitions (
  organization_id uuid not null,
  requisition_id uuid not null,
  request_number text not null,
  estimated_cost_cents bigint not null,
  requester_id uuid not null,
  status text not null,
  po_id uuid,
  primary key (organization_id, requisition_id)
);
call declare_view('requisitions');

create table software_costs (
  organization_id uuid not null,
  license_id uuid not null,
  total_seats integer not null,
  term_cost_cents bigint not null,
  total_cost_cents bigint not null,
  expiration_date date,
  is_over_license boolean not null,
  primary key (organization_id, license_id)
);
call declare_view('software_costs');

create table goal_budgets (
  organization_id uuid not null,
  goal_id uuid not null,
  fiscal_year integer not null,
  quarter text not null,
  budget_cents bigint not null,
  status text not null,
  primary key (organization_id, goal_id)
);
call declare_view('goal_budgets');
