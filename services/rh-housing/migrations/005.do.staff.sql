create table staff (
  organization_id uuid not null,
  employee_id uuid not null,
  site_id uuid not null,
  role text not null,
  assignment_date date not null,
  is_assigned boolean not null,
  primary key (organization_id, employee_id, site_id)
);
call declare_view('staff');
call limit_by_site('staff');
