-- Raises that the workforce has approved. The cost is null once the employee is erased.
create table pay_changes (
  organization_id uuid not null,
  merit_increase_id uuid not null,
  department_id uuid,
  effective_date date not null,
  annual_cost_cents bigint,
  primary key (organization_id, merit_increase_id)
);
call declare_view('pay_changes');
