-- Has custom fields.
create table contractors (
  organization_id uuid not null,
  contractor_id uuid not null,
  name text,
  email text,
  classification text not null,
  agency_id uuid,
  contracts jsonb not null,
  credentials jsonb not null,
  primary key (organization_id, contractor_id)
);
call declare_view('contractors');

-- Has custom fields.
create table contractor_time_entries (
  organization_id uuid not null,
  time_entry_id uuid not null,
  contractor_id uuid not null,
  work_date date not null,
  hours double precision not null,
  amount_cents bigint not null,
  approval_status text not null,
  entered_by uuid not null,
  decided_by uuid,
  primary key (organization_id, time_entry_id)
);
create index contractor_time_entries_by_contractor on contractor_time_entries (organization_id, contractor_id);
create index contractor_time_entries_by_work on contractor_time_entries (organization_id, work_date);
call declare_view('contractor_time_entries');
