-- Has custom fields.
create table meetings (
  organization_id uuid not null,
  meeting_id uuid not null,
  title text not null,
  meeting_type text not null,
  scheduled_at timestamptz not null,
  attendee_user_ids uuid[] not null,
  status text not null,
  completed_at timestamptz,
  rating integer,
  notes text,
  primary key (organization_id, meeting_id)
);
call declare_view('meetings');

-- Has custom fields.
create table issues (
  organization_id uuid not null,
  issue_id uuid not null,
  title text,
  description text,
  priority text not null,
  rock_id uuid,
  metric_id uuid,
  raised_by uuid,
  raised_at timestamptz not null,
  status text not null,
  meeting_id uuid,
  resolution text,
  primary key (organization_id, issue_id)
);
call declare_view('issues');

-- Has custom fields.
create table todos (
  organization_id uuid not null,
  todo_id uuid not null,
  title text,
  assigned_user_id uuid not null,
  assigned_by uuid not null,
  due_date date,
  rock_id uuid,
  issue_id uuid,
  meeting_id uuid,
  status text not null,
  is_open boolean not null,
  completed_date date,
  primary key (organization_id, todo_id)
);
create index todos_by_assigned_user on todos (organization_id, assigned_user_id);
call declare_view('todos');
