-- Has custom fields.
create table reviews (
  organization_id uuid not null,
  review_id uuid not null,
  employee_id uuid not null,
  reviewer_id uuid not null,
  review_period_start date not null,
  review_period_end date not null,
  overall_rating text,
  summary text,
  primary key (organization_id, review_id)
);
create index reviews_by_employee on reviews (organization_id, employee_id);
call declare_view('reviews');

-- Has custom fields.
create table performance_goals (
  organization_id uuid not null,
  performance_goal_id uuid not null,
  employee_id uuid not null,
  title text,
  due_date date not null,
  organizational_goal_id uuid,
  status text not null,
  primary key (organization_id, performance_goal_id)
);
create index performance_goals_by_employee on performance_goals (organization_id, employee_id);
call declare_view('performance_goals');

-- Has custom fields.
create table improvement_plans (
  organization_id uuid not null,
  pip_id uuid not null,
  employee_id uuid not null,
  start_date date not null,
  end_date date not null,
  expectations text,
  status text not null,
  final_assessment text,
  disciplinary_action_id uuid,
  primary key (organization_id, pip_id)
);
create index improvement_plans_by_employee on improvement_plans (organization_id, employee_id);
call declare_view('improvement_plans');

-- Has custom fields.
create table disciplinary_actions (
  organization_id uuid not null,
  disciplinary_action_id uuid not null,
  employee_id uuid not null,
  action_type text not null,
  reason text,
  pip_id uuid,
  status text not null,
  issued_on date,
  issued_by uuid,
  created_at timestamptz not null,
  primary key (organization_id, disciplinary_action_id)
);
create index disciplinary_actions_by_employee on disciplinary_actions (organization_id, employee_id);
call declare_view('disciplinary_actions');

-- Has custom fields.
create table grievances (
  organization_id uuid not null,
  grievance_id uuid not null,
  employee_id uuid not null,
  grievance_type text not null,
  filed_date date not null,
  description text,
  status text not null,
  resolution text,
  primary key (organization_id, grievance_id)
);
create index grievances_by_employee on grievances (organization_id, employee_id);
call declare_view('grievances');

-- Has custom fields.
create table workplace_incidents (
  organization_id uuid not null,
  workplace_incident_id uuid not null,
  employee_id uuid,
  site_id uuid,
  incident_type text not null,
  severity text not null,
  incident_date date not null,
  description text,
  reported_by uuid not null,
  primary key (organization_id, workplace_incident_id)
);
call declare_view('workplace_incidents');

-- Has custom fields.
create table merit_increases (
  organization_id uuid not null,
  merit_increase_id uuid not null,
  employee_id uuid not null,
  review_id uuid,
  effective_date date not null,
  current_salary_cents bigint,
  new_salary_cents bigint,
  status text not null,
  proposed_by uuid not null,
  decided_by uuid,
  primary key (organization_id, merit_increase_id)
);
create index merit_increases_by_employee on merit_increases (organization_id, employee_id);
call declare_view('merit_increases');

-- Has custom fields.
create table job_description_agreements (
  organization_id uuid not null,
  agreement_id uuid not null,
  employee_id uuid not null,
  manager_id uuid,
  position_id uuid not null,
  job_title text not null,
  content jsonb not null,
  sha256 text not null,
  status text not null,
  signatures jsonb not null,
  document_id uuid,
  created_at timestamptz not null,
  primary key (organization_id, agreement_id)
);
create index job_description_agreements_by_employee on job_description_agreements (organization_id, employee_id);
call declare_view('job_description_agreements');

create table file_entries (
  organization_id uuid not null,
  file_entry_id uuid not null,
  employee_id uuid not null,
  kind text not null,
  source_id uuid not null,
  noted_at timestamptz not null,
  primary key (organization_id, file_entry_id)
);
create index file_entries_by_employee on file_entries (organization_id, employee_id);
call declare_view('file_entries');
