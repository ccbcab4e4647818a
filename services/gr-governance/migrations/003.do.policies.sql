create table staff (
  organization_id uuid not null,
  employee_id uuid not null,
  is_employed boolean not null,
  primary key (organization_id, employee_id)
);
call declare_view('staff');

-- Has custom fields.
create table policies (
  organization_id uuid not null,
  policy_id uuid not null,
  title text not null,
  category text not null,
  audience text not null,
  requirement_ids uuid[] not null,
  status text not null,
  policy_version integer not null,
  effective_date date not null,
  draft_text text,
  draft_effective_date date,
  primary key (organization_id, policy_id)
);
call declare_view('policies');

create table policy_versions (
  organization_id uuid not null,
  policy_id uuid not null,
  policy_version integer not null,
  text text not null,
  effective_date date not null,
  approved_by uuid,
  approved_at timestamptz not null,
  primary key (organization_id, policy_id, policy_version)
);
call declare_view('policy_versions');

-- Has custom fields.
create table acknowledgments (
  organization_id uuid not null,
  acknowledgment_id uuid not null,
  policy_id uuid not null,
  policy_version integer not null,
  employee_id uuid not null,
  due_date date not null,
  status text not null,
  acknowledged_at timestamptz,
  primary key (organization_id, acknowledgment_id)
);
create index acknowledgments_by_employee on acknowledgments (organization_id, employee_id);
create index acknowledgments_by_policy on acknowledgments (organization_id, policy_id);
call declare_view('acknowledgments');

-- Has custom fields.
create table courses (
  organization_id uuid not null,
  course_id uuid not null,
  title text not null,
  description text,
  audience text not null,
  due_days integer not null,
  repeat_months integer,
  ceu_credits double precision not null,
  has_certificate boolean not null,
  is_self_attested boolean not null,
  requirement_ids uuid[] not null,
  policy_ids uuid[] not null,
  is_active boolean not null,
  primary key (organization_id, course_id)
);
call declare_view('courses');

-- Has custom fields.
create table enrollments (
  organization_id uuid not null,
  enrollment_id uuid not null,
  course_id uuid not null,
  employee_id uuid not null,
  due_date date not null,
  status text not null,
  completion_date date,
  ceu_credits double precision,
  primary key (organization_id, enrollment_id)
);
create index enrollments_by_employee on enrollments (organization_id, employee_id);
create index enrollments_by_course on enrollments (organization_id, course_id);
call declare_view('enrollments');

-- Has custom fields.
create table procedures (
  organization_id uuid not null,
  procedure_id uuid not null,
  title text not null,
  category text not null,
  steps text[] not null,
  due_days integer not null,
  policy_id uuid,
  requirement_ids uuid[] not null,
  needs_training boolean not null,
  owner_user_id uuid not null,
  status text not null,
  approved_by uuid,
  primary key (organization_id, procedure_id)
);
call declare_view('procedures');

-- Has custom fields.
create table procedure_runs (
  organization_id uuid not null,
  run_id uuid not null,
  procedure_id uuid not null,
  user_id uuid not null,
  context_type text,
  context_id uuid,
  status text not null,
  step_count integer not null,
  done_count integer not null,
  due_date date not null,
  started_at timestamptz not null,
  completed_at timestamptz,
  primary key (organization_id, run_id)
);
create index procedure_runs_by_procedure on procedure_runs (organization_id, procedure_id);
create index procedure_runs_by_user on procedure_runs (organization_id, user_id);
call declare_view('procedure_runs');
