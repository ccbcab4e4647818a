-- Has custom fields.
create table strategic_goals (
  organization_id uuid not null,
  strategic_goal_id uuid not null,
  title text not null,
  description text,
  target_date date not null,
  owner_user_id uuid not null,
  status text not null,
  primary key (organization_id, strategic_goal_id)
);
call declare_view('strategic_goals');

-- Has custom fields.
create table goals (
  organization_id uuid not null,
  goal_id uuid not null,
  title text not null,
  description text,
  success_measure text,
  fiscal_year integer not null,
  quarter text not null,
  due_date date not null,
  owner_user_id uuid not null,
  sponsor_user_id uuid,
  strategic_goal_id uuid,
  site_id uuid,
  budget_cents bigint,
  status text not null,
  progress_percentage float8 not null,
  smart_score integer not null,
  completed_on date,
  primary key (organization_id, goal_id)
);
create index goals_by_owner_user on goals (organization_id, owner_user_id);
call declare_view('goals');

create table actions (
  organization_id uuid not null,
  action_id uuid not null,
  goal_id uuid not null,
  title text not null,
  assigned_user_id uuid not null,
  due_date date,
  depends_on_action_ids uuid[] not null,
  status text not null,
  actual_hours float8,
  position integer not null,
  is_open boolean not null,
  primary key (organization_id, action_id)
);
create index actions_by_goal on actions (organization_id, goal_id);
create index actions_by_assigned_user on actions (organization_id, assigned_user_id);
call declare_view('actions');

create table contributions (
  organization_id uuid not null,
  employee_goal_id uuid not null,
  goal_id uuid not null,
  is_met boolean not null,
  primary key (organization_id, employee_goal_id)
);
create index contributions_by_goal on contributions (organization_id, goal_id);
call declare_view('contributions');

create table reviews (
  organization_id uuid not null,
  review_id uuid not null,
  employee_id uuid not null,
  review_period_start date not null,
  review_period_end date not null,
  primary key (organization_id, review_id)
);
call declare_view('reviews');
