-- Has custom fields.
create table assets (
  organization_id uuid not null,
  asset_id uuid not null,
  asset_tag text not null,
  asset_name text,
  source text not null,
  finance_tag text,
  purchase_cost_cents bigint,
  site_id uuid,
  building text,
  room text,
  status text not null,
  disposal_date date,
  primary key (organization_id, asset_id)
);
call declare_view('assets');
call limit_by_site('assets');

-- Has custom fields.
create table work_orders (
  organization_id uuid not null,
  work_order_id uuid not null,
  work_order_number text not null,
  title text,
  description text,
  asset_id uuid,
  site_id uuid,
  priority text not null,
  due_date date not null,
  repeat_days integer,
  status text not null,
  is_overdue boolean not null,
  requested_by uuid,
  assigned_user_id uuid,
  completed_on date,
  cost_cents bigint,
  notes text,
  primary key (organization_id, work_order_id)
);
create index work_orders_by_asset on work_orders (organization_id, asset_id);
create index work_orders_by_status on work_orders (organization_id, status);
call declare_view('work_orders');
call limit_by_site('work_orders');
