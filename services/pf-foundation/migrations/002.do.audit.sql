create table audit_entries (
  organization_id uuid not null,
  event_id uuid not null,
  event text not null,
  event_version integer not null,
  publisher text not null,
  occurred_at timestamptz not null,
  user_id uuid,
  site_id uuid,
  correlation_id uuid not null,
  causation_id uuid,
  source_stream_id uuid not null,
  source_stream_version integer not null,
  -- Null for an event that was newer than this service's catalogue.
  payload jsonb,
  record_ids uuid[] not null,
  sequence bigint not null,
  hash text not null,
  primary key (organization_id, event_id)
);
create index audit_entries_by_sequence on audit_entries (organization_id, sequence);
create index audit_entries_by_time on audit_entries (organization_id, occurred_at, event_id);
create index audit_entries_by_correlation on audit_entries (organization_id, correlation_id);
create index audit_entries_by_stream on audit_entries (organization_id, source_stream_id);
call declare_view('audit_entries');
