create table imports (
  organization_id uuid not null,
  import_id uuid not null,
  kind text not null,
  file_name text,
  status text not null,
  row_count integer not null,
  created_count integer not null,
  skipped_count integer not null,
  rejected_count integer not null,
  warnings text[] not null,
  failure text,
  started_by uuid not null,
  started_at timestamptz not null,
  finished_at timestamptz,
  primary key (organization_id, import_id)
);
call declare_view('imports');

create table problems (
  organization_id uuid not null,
  rejection_id uuid not null,
  position integer not null,
  -- An import or a run.
  owner_id uuid not null,
  row_number integer,
  column_name text,
  entity text,
  outside_id text,
  code text not null,
  message text not null,
  -- The whole row, beside its first problem.
  cells text[] not null,
  primary key (organization_id, rejection_id, position)
);
create index problems_by_owner on problems (organization_id, owner_id, row_number, position);
call declare_view('problems');

create table connections (
  organization_id uuid not null,
  connection_id uuid not null,
  name text not null,
  adapter text not null,
  base_url text,
  status text not null,
  sync_every_minutes integer,
  owner_id uuid not null,
  primary key (organization_id, connection_id)
);
call declare_view('connections');

create table runs (
  organization_id uuid not null,
  run_id uuid not null,
  connection_id uuid not null,
  mode text not null,
  status text not null,
  entities jsonb not null,
  warnings text[] not null,
  started_by uuid not null,
  requested_at timestamptz not null,
  finished_at timestamptz,
  primary key (organization_id, run_id)
);
create index runs_by_connection on runs (organization_id, connection_id, requested_at);
call declare_view('runs');

create table links (
  organization_id uuid not null,
  link_id uuid not null,
  connection_id uuid not null,
  entity text not null,
  -- Null once the person is erased.
  outside_id text,
  record_id uuid not null,
  status text not null,
  primary key (organization_id, link_id)
);
create index links_by_entity on links (organization_id, connection_id, entity, link_id);
create index links_by_record on links (organization_id, record_id);
call declare_view('links');

-- The records that each page of a reconciliation had.
create table sightings (
  organization_id uuid not null,
  sighting_id uuid not null,
  run_id uuid not null,
  entity text not null,
  link_ids uuid[] not null,
  primary key (organization_id, sighting_id)
);
create index sightings_by_run on sightings (organization_id, run_id, entity);
call declare_view('sightings');
