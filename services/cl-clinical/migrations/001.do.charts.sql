-- Has custom fields.
create table charts (
  organization_id uuid not null,
  chart_id uuid not null,
  opened_at timestamptz not null,
  clinician_id uuid,
  merged_into_id uuid,
  merged_chart_ids uuid[] not null,
  is_eligible boolean,
  eligibility_checked_at timestamptz,
  primary key (organization_id, chart_id)
);
call declare_view('charts');

create table basket_items (
  organization_id uuid not null,
  basket_item_id uuid not null,
  item_type text not null,
  chart_id uuid not null,
  source_id uuid not null,
  assigned_user_id uuid,
  opened_at timestamptz not null,
  due_at timestamptz,
  status text not null,
  completed_at timestamptz,
  completed_by uuid,
  primary key (organization_id, basket_item_id)
);
create index basket_items_by_chart on basket_items (organization_id, chart_id);
create index basket_items_by_status on basket_items (organization_id, status, opened_at);
call declare_view('basket_items');
