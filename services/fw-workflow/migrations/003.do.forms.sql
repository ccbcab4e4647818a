-- Has custom fields.
create table submissions (
  organization_id uuid not null,
  submission_id uuid not null,
  form_id uuid not null,
  form_version integer not null,
  site_id uuid,
  status text not null,
  submitted_by uuid,
  portal_config_id uuid,
  created_at timestamptz not null,
  submitted_at timestamptz,
  awaited_signatures text[] not null,
  document_id uuid,
  primary key (organization_id, submission_id)
);
create index submissions_by_form on submissions (organization_id, form_id, created_at);
create index submissions_by_submitter on submissions (organization_id, submitted_by, created_at);
call declare_view('submissions');
