create table picklists (
  organization_id uuid not null,
  picklist_id uuid not null,
  name text not null,
  description text,
  items jsonb not null,
  primary key (organization_id, picklist_id)
);
create unique index picklists_name on picklists (organization_id, lower(name));
call declare_view('picklists');

create table sla_definitions (
  organization_id uuid not null,
  sla_definition_id uuid not null,
  name text not null,
  definition jsonb not null,
  primary key (organization_id, sla_definition_id)
);
call declare_view('sla_definitions');

create table sla_instances (
  organization_id uuid not null,
  sla_instance_id uuid not null,
  sla_definition_id uuid not null,
  target_entity_type text not null,
  target_entity_id uuid not null,
  status text not null,
  started_at timestamptz not null,
  deadline_at timestamptz not null,
  completed_at timestamptz,
  primary key (organization_id, sla_instance_id)
);
create index sla_instances_by_deadline on sla_instances (organization_id, deadline_at);
call declare_view('sla_instances');
