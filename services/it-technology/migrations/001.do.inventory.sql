-- Has custom fields.
create table vendors (
  organization_id uuid not null,
  vendor_id uuid not null,
  vendor_name text,
  vendor_type text not null,
  contact_name text,
  contact_email text,
  finance_vendor_id uuid,
  status text not null,
  primary key (organization_id, vendor_id)
);
call declare_view('vendors');

-- Has custom fields.
create table contracts (
  organization_id uuid not null,
  contract_id uuid not null,
  vendor_id uuid not null,
  title text not null,
  contract_type text not null,
  start_date date not null,
  expiration_date date not null,
  notice_days integer not null,
  annual_cost_cents bigint,
  status text not null,
  primary key (organization_id, contract_id)
);
create index contracts_by_vendor on contracts (organization_id, vendor_id);
call declare_view('contracts');

-- Has custom fields.
create table assets (
  organization_id uuid not null,
  asset_id uuid not null,
  asset_tag text not null,
  asset_name text not null,
  asset_type text not null,
  model text,
  serial_number text,
  status text not null,
  assigned_to_employee_id uuid,
  site_id uuid,
  building text,
  room text,
  warranty_expiration_date date,
  purchase_cost_cents bigint,
  purchase_date date,
  vendor_id uuid,
  purchase_request_id uuid,
  repair_id uuid,
  problem text,
  disposal_date date,
  disposal_method text,
  is_data_wiped boolean,
  primary key (organization_id, asset_id)
);
create index assets_by_assigned_to_employee on assets (organization_id, assigned_to_employee_id);
call declare_view('assets');

-- Has custom fields.
create table licenses (
  organization_id uuid not null,
  license_id uuid not null,
  software_name text not null,
  vendor_id uuid,
  license_count integer not null,
  usage_count integer not null,
  employee_ids uuid[] not null,
  cost_cents bigint not null,
  expiration_date date,
  is_expired boolean not null,
  compliance_status text not null,
  primary key (organization_id, license_id)
);
call declare_view('licenses');

-- Has custom fields.
create table checklists (
  organization_id uuid not null,
  checklist_id uuid not null,
  employee_id uuid not null,
  workflow_type text not null,
  due_date date not null,
  status text not null,
  is_pending boolean not null,
  open_task_count integer not null,
  tasks jsonb not null,
  primary key (organization_id, checklist_id)
);
create index checklists_by_employee on checklists (organization_id, employee_id);
call declare_view('checklists');

-- Has custom fields.
create table purchase_requests (
  organization_id uuid not null,
  request_id uuid not null,
  request_number text not null,
  title text not null,
  justification text,
  vendor_id uuid,
  site_id uuid,
  estimated_cost_cents bigint not null,
  lines jsonb not null,
  status text not null,
  requester_id uuid not null,
  approval_request_id uuid,
  decided_by uuid,
  comments text,
  po_id uuid,
  po_number text,
  ordered_on date,
  primary key (organization_id, request_id)
);
call declare_view('purchase_requests');
