-- Has custom fields.
create table tickets (
  organization_id uuid not null,
  ticket_id uuid not null,
  ticket_number text not null,
  subject text,
  description text,
  category text not null,
  priority text not null,
  status text not null,
  requester_id uuid not null,
  assigned_user_id uuid,
  asset_id uuid,
  reported_at timestamptz not null,
  response_due_at timestamptz not null,
  resolution_due_at timestamptz not null,
  responded_at timestamptz,
  resolved_at timestamptz,
  is_response_breached boolean not null,
  is_resolution_breached boolean not null,
  primary key (organization_id, ticket_id)
);
create index tickets_by_requester on tickets (organization_id, requester_id);
create index tickets_by_status on tickets (organization_id, status);
call declare_view('tickets');

create table ticket_comments (
  organization_id uuid not null,
  ticket_id uuid not null,
  position integer not null,
  written_by uuid not null,
  written_at timestamptz not null,
  is_internal boolean not null,
  text text,
  primary key (organization_id, ticket_id, position)
);
call declare_view('ticket_comments');

-- Has custom fields.
create table changes (
  organization_id uuid not null,
  change_id uuid not null,
  change_number text not null,
  title text not null,
  description text,
  rollback_plan text,
  change_type text not null,
  risk text not null,
  asset_ids uuid[] not null,
  planned_at timestamptz not null,
  status text not null,
  requester_id uuid not null,
  implementer_id uuid,
  approvals_needed integer not null,
  approvals jsonb not null,
  implementations jsonb not null,
  primary key (organization_id, change_id)
);
call declare_view('changes');

create table report_runs (
  organization_id uuid not null,
  run_id uuid not null,
  report_type text not null,
  format text not null,
  row_count integer not null,
  generated_by uuid not null,
  generated_at timestamptz not null,
  primary key (organization_id, run_id)
);
call declare_view('report_runs');
