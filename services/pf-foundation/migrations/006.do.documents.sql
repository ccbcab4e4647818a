-- Has custom fields.
create table documents (
  organization_id uuid not null,
  document_id uuid not null,
  -- Null once the person whom it is about is erased.
  title text,
  status text not null,
  owner_id uuid,
  subject_id uuid,
  source_id uuid,
  required_permission text,
  is_restricted boolean not null,
  reader_roles text[] not null,
  reader_ids uuid[] not null,
  latest_version integer not null,
  signature_count integer not null,
  updated_at timestamptz not null,
  primary key (organization_id, document_id)
);
create index documents_by_time on documents (organization_id, updated_at);
call declare_view('documents');

create table letterheads (
  organization_id uuid not null,
  letterhead_id uuid not null,
  name text not null,
  header_lines text[] not null,
  footer text,
  has_logo boolean not null,
  primary key (organization_id, letterhead_id)
);
call declare_view('letterheads');
