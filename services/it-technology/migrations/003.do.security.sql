-- Has custom fields.
create table security_incidents (
  organization_id uuid not null,
  incident_id uuid not null,
  incident_number text not null,
  incident_type text not null,
  severity text not null,
  response_status text not null,
  involves_phi boolean not null,
  asset_ids uuid[] not null,
  detected_at timestamptz not null,
  contained_at timestamptz,
  resolved_at timestamptz,
  description text,
  resolution text,
  primary key (organization_id, incident_id)
);
call declare_view('security_incidents');

-- Has custom fields.
create table vulnerabilities (
  organization_id uuid not null,
  vulnerability_id uuid not null,
  vulnerability_name text not null,
  cve_id text,
  severity text not null,
  affected_asset_ids uuid[] not null,
  exposed_asset_ids uuid[] not null,
  status text not null,
  detected_at timestamptz not null,
  accepted_by uuid,
  reason text,
  primary key (organization_id, vulnerability_id)
);
call declare_view('vulnerabilities');

-- Has custom fields.
create table patches (
  organization_id uuid not null,
  patch_id uuid not null,
  patch_name text not null,
  vulnerability_id uuid,
  due_date date not null,
  primary key (organization_id, patch_id)
);
call declare_view('patches');

-- Has custom fields.
create table patch_deployments (
  organization_id uuid not null,
  deployment_id uuid not null,
  patch_id uuid not null,
  asset_id uuid not null,
  due_date date not null,
  status text not null,
  deployed_at timestamptz,
  deployed_by uuid,
  primary key (organization_id, deployment_id)
);
create index patch_deployments_by_patch on patch_deployments (organization_id, patch_id);
create index patch_deployments_by_asset on patch_deployments (organization_id, asset_id);
call declare_view('patch_deployments');
