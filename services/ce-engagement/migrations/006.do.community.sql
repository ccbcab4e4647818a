-- Has custom fields.
create table campuses (
  organization_id uuid not null,
  campus_id uuid not null,
  name text not null,
  line1 text,
  city text,
  region text,
  postal_code text,
  is_active boolean not null,
  primary key (organization_id, campus_id)
);
call declare_view('campuses');

-- Has custom fields.
create table groups (
  organization_id uuid not null,
  group_id uuid not null,
  name text not null,
  description text,
  schedule text,
  is_active boolean not null,
  primary key (organization_id, group_id)
);
call declare_view('groups');

-- Has custom fields.
create table group_events (
  organization_id uuid not null,
  group_event_id uuid not null,
  group_id uuid not null,
  name text not null,
  description text,
  starts_at timestamptz not null,
  ends_at timestamptz,
  is_cancelled boolean not null,
  primary key (organization_id, group_event_id)
);
create index group_events_by_group on group_events (organization_id, group_id, starts_at);
call declare_view('group_events');

alter table contacts add column campus_id uuid;
