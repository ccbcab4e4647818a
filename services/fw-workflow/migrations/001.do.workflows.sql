create table definitions (
  organization_id uuid not null,
  definition_id uuid not null,
  kind text not null,
  variant text not null,
  name text not null,
  definition jsonb not null,
  latest_version integer not null,
  live_version integer,
  author_id uuid not null,
  saved_at timestamptz not null,
  primary key (organization_id, definition_id)
);
create index definitions_by_name on definitions (organization_id, kind, name);
call declare_view('definitions');

create table definition_versions (
  organization_id uuid not null,
  version_id uuid not null,
  definition_id uuid not null,
  number integer not null,
  definition jsonb not null,
  author_id uuid not null,
  saved_at timestamptz not null,
  primary key (organization_id, version_id)
);
create index definition_versions_in_order on definition_versions (organization_id, definition_id, number);
call declare_view('definition_versions');

create table executions (
  organization_id uuid not null,
  execution_id uuid not null,
  workflow_id uuid not null,
  workflow_version integer not null,
  status text not null,
  trigger_type text not null,
  event text,
  event_id uuid,
  source_stream_id uuid,
  started_at timestamptz not null,
  ended_at timestamptz,
  deadline_at timestamptz,
  failed_step_id text,
  error_code text,
  primary key (organization_id, execution_id)
);
create index executions_by_time on executions (organization_id, started_at);
create index executions_by_workflow on executions (organization_id, workflow_id, started_at);
call declare_view('executions');

create table decision_evaluations (
  organization_id uuid not null,
  evaluation_id uuid not null,
  table_id uuid not null,
  table_version integer not null,
  matched_rules integer[] not null,
  evaluation_context text not null,
  source_execution_id uuid,
  source_step_id text,
  evaluated_at timestamptz not null,
  primary key (organization_id, evaluation_id)
);
create index decision_evaluations_by_table on decision_evaluations (organization_id, table_id, evaluated_at);
call declare_view('decision_evaluations');

create table api_connections (
  organization_id uuid not null,
  api_connection_id uuid not null,
  name text not null,
  origin text not null,
  auth_type text not null,
  is_active boolean not null,
  primary key (organization_id, api_connection_id)
);
call declare_view('api_connections');

create table query_tables (
  organization_id uuid not null,
  query_table_id uuid not null,
  table_name text not null,
  operation text not null,
  columns text[] not null,
  max_rows integer not null,
  is_active boolean not null,
  primary key (organization_id, query_table_id)
);
call declare_view('query_tables');

create table event_deprecations (
  organization_id uuid not null,
  event_name text not null,
  replacement_event text,
  deprecated_at timestamptz,
  primary key (organization_id, event_name)
);
call declare_view('event_deprecations');

create table test_datasets (
  organization_id uuid not null,
  dataset_id uuid not null,
  name text not null,
  description text,
  row_count integer not null,
  columns text[] not null,
  primary key (organization_id, dataset_id)
);
call declare_view('test_datasets');

create table test_cases (
  organization_id uuid not null,
  test_case_id uuid not null,
  workflow_id uuid not null,
  name text not null,
  is_active boolean not null,
  primary key (organization_id, test_case_id)
);
call declare_view('test_cases');

create table import_logs (
  organization_id uuid not null,
  import_log_id uuid not null,
  imported_by uuid not null,
  imported_at timestamptz not null,
  items jsonb not null,
  primary key (organization_id, import_log_id)
);
call declare_view('import_logs');
