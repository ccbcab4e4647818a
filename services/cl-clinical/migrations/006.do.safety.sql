-- Has custom fields.
create table safety_plans (
  organization_id uuid not null,
  safety_plan_id uuid not null,
  chart_id uuid not null,
  is_protected boolean not null,
  author_id uuid,
  recorded_at timestamptz not null,
  status text not null,
  warning_signs text,
  coping_strategies text,
  distractions text,
  people_to_ask text,
  professionals text,
  safe_environment text,
  activated_at timestamptz,
  shared_at timestamptz,
  primary key (organization_id, safety_plan_id)
);
create index safety_plans_by_chart on safety_plans (organization_id, chart_id);
call declare_view('safety_plans');

-- Has custom fields.
create table safety_follow_ups (
  organization_id uuid not null,
  safety_follow_up_id uuid not null,
  chart_id uuid not null,
  is_protected boolean not null,
  author_id uuid,
  recorded_at timestamptz not null,
  safety_plan_id uuid,
  followup_type text not null,
  scheduled_at timestamptz not null,
  status text not null,
  completed_at timestamptz,
  note text,
  primary key (organization_id, safety_follow_up_id)
);
create index safety_follow_ups_by_chart on safety_follow_ups (organization_id, chart_id);
call declare_view('safety_follow_ups');

-- Has custom fields.
create table incidents (
  organization_id uuid not null,
  clinical_incident_id uuid not null,
  chart_id uuid not null,
  is_protected boolean not null,
  author_id uuid,
  recorded_at timestamptz not null,
  site_id uuid,
  incident_type text not null,
  severity text not null,
  occurred_at timestamptz not null,
  description text,
  status text not null,
  report_due_at timestamptz not null,
  reported_to_state_at timestamptz,
  primary key (organization_id, clinical_incident_id)
);
create index incidents_by_chart on incidents (organization_id, chart_id);
call declare_view('incidents');

-- Has custom fields.
create table restraints (
  organization_id uuid not null,
  restraint_id uuid not null,
  chart_id uuid not null,
  is_protected boolean not null,
  author_id uuid,
  recorded_at timestamptz not null,
  site_id uuid,
  restraint_type text not null,
  ordered_by uuid not null,
  started_at timestamptz not null,
  ended_at timestamptz,
  reason text,
  status text not null,
  evaluation_due_at timestamptz not null,
  evaluated_at timestamptz,
  evaluated_by uuid,
  findings text,
  primary key (organization_id, restraint_id)
);
create index restraints_by_chart on restraints (organization_id, chart_id);
call declare_view('restraints');
