-- Has custom fields.
create table shifts (
  organization_id uuid not null,
  shift_id uuid not null,
  employee_id uuid not null,
  site_id uuid not null,
  shift_date date not null,
  starts_at timestamptz not null,
  ends_at timestamptz not null,
  status text not null,
  conflicts text[] not null,
  clocked_in_at timestamptz,
  clocked_out_at timestamptz,
  primary key (organization_id, shift_id)
);
create index shifts_by_site on shifts (organization_id, site_id, starts_at);
create index shifts_by_employee on shifts (organization_id, employee_id);
call declare_view('shifts');

-- Has custom fields.
create table time_exceptions (
  organization_id uuid not null,
  exception_id uuid not null,
  employee_id uuid not null,
  manager_id uuid,
  shift_id uuid not null,
  exception_type text not null,
  exception_date date not null,
  status text not null,
  resolution text,
  primary key (organization_id, exception_id)
);
create index time_exceptions_by_employee on time_exceptions (organization_id, employee_id);
call declare_view('time_exceptions');

-- Has custom fields.
create table leave_requests (
  organization_id uuid not null,
  leave_request_id uuid not null,
  employee_id uuid not null,
  start_date date not null,
  end_date date not null,
  leave_type text,
  note text,
  status text not null,
  decided_by uuid,
  primary key (organization_id, leave_request_id)
);
create index leave_requests_by_employee on leave_requests (organization_id, employee_id);
call declare_view('leave_requests');

create table staffing_rules (
  organization_id uuid not null,
  site_id uuid not null,
  minimum_staff integer not null,
  residents_per_staff integer,
  staffed_from text,
  staffed_until text,
  primary key (organization_id, site_id)
);
call declare_view('staffing_rules');

-- The census, as housing has told of it. A bed is free again on until_date.
create table bed_days (
  organization_id uuid not null,
  episode_id uuid not null,
  position integer not null,
  site_id uuid,
  from_date date not null,
  until_date date,
  primary key (organization_id, episode_id, position)
);
create index bed_days_by_site on bed_days (organization_id, site_id, until_date);
call declare_view('bed_days');
