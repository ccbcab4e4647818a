-- Has custom fields.
create table requirements (
  organization_id uuid not null,
  requirement_id uuid not null,
  title text not null,
  citation text,
  description text,
  check_every_months integer,
  status text not null,
  is_built_in boolean not null,
  checked_at timestamptz,
  next_check_on date,
  primary key (organization_id, requirement_id)
);
call declare_view('requirements');

create table checks (
  organization_id uuid not null,
  check_id uuid not null,
  requirement_id uuid not null,
  result text not null,
  cause text not null,
  note text,
  checked_by uuid,
  checked_at timestamptz not null,
  primary key (organization_id, check_id)
);
create index checks_by_requirement on checks (organization_id, requirement_id);
call declare_view('checks');

-- Has custom fields.
create table evidence (
  organization_id uuid not null,
  evidence_id uuid not null,
  requirement_id uuid not null,
  kind text not null,
  source_id uuid,
  employee_id uuid,
  document_id uuid,
  note text,
  recorded_at timestamptz not null,
  primary key (organization_id, evidence_id)
);
create index evidence_by_requirement on evidence (organization_id, requirement_id);
call declare_view('evidence');

-- Has custom fields.
create table audits (
  organization_id uuid not null,
  audit_id uuid not null,
  title text not null,
  kind text not null,
  scheduled_date date not null,
  requirement_ids uuid[] not null,
  status text not null,
  finding_count integer not null,
  summary text,
  completed_at timestamptz,
  primary key (organization_id, audit_id)
);
call declare_view('audits');

-- Has custom fields.
create table findings (
  organization_id uuid not null,
  finding_id uuid not null,
  audit_id uuid not null,
  requirement_id uuid,
  severity text not null,
  finding_type text not null,
  description text not null,
  due_date date,
  status text not null,
  resolution text,
  created_at timestamptz not null,
  primary key (organization_id, finding_id)
);
create index findings_by_audit on findings (organization_id, audit_id);
call declare_view('findings');

-- Has custom fields.
create table risks (
  organization_id uuid not null,
  risk_id uuid not null,
  title text not null,
  description text,
  source text not null,
  source_id uuid,
  owner_user_id uuid,
  status text not null,
  likelihood integer,
  impact integer,
  risk_score integer,
  risk_level text,
  mitigation text,
  assessed_at timestamptz,
  created_at timestamptz not null,
  primary key (organization_id, risk_id)
);
call declare_view('risks');

-- Has custom fields.
create table qi_projects (
  organization_id uuid not null,
  qi_project_id uuid not null,
  title text not null,
  problem text not null,
  procedure_id uuid,
  owner_user_id uuid,
  status text not null,
  phase text,
  measure text,
  baseline double precision,
  target double precision,
  measurements jsonb not null,
  outcome text,
  created_at timestamptz not null,
  primary key (organization_id, qi_project_id)
);
call declare_view('qi_projects');
