-- Has custom fields.
create table incidents (
  organization_id uuid not null,
  incident_id uuid not null,
  incident_number text not null,
  source text not null,
  source_id uuid,
  incident_type text not null,
  severity text not null,
  site_id uuid,
  chart_id uuid,
  employee_ids uuid[] not null,
  resident_profile_ids uuid[] not null,
  description text,
  discovered_at timestamptz not null,
  status text not null,
  report_status text not null,
  report_due_at timestamptz,
  deadline_rule text,
  reported_at timestamptz,
  reported_to text,
  report_reference text,
  resolution text,
  resolution_date date,
  resolved_by uuid,
  primary key (organization_id, incident_id)
);
create index incidents_by_discovered on incidents (organization_id, discovered_at);
call declare_view('incidents');

-- Has custom fields.
create table facilities (
  organization_id uuid not null,
  residence_id uuid not null,
  site_id uuid,
  license_number text,
  license_expiration_date date,
  record_retention_years integer,
  primary key (organization_id, residence_id)
);
call declare_view('facilities');

create table facility_stays (
  organization_id uuid not null,
  episode_id uuid not null,
  residence_id uuid not null,
  assessment_due_date date not null,
  assessed_on date,
  has_level_of_care boolean not null,
  discharge_date date,
  primary key (organization_id, episode_id)
);
create index facility_stays_by_residence on facility_stays (organization_id, residence_id);
call declare_view('facility_stays');

-- Has custom fields.
create table facility_findings (
  organization_id uuid not null,
  facility_finding_id uuid not null,
  residence_id uuid not null,
  finding_type text not null,
  due_at timestamptz,
  status text not null,
  resolution text,
  raised_at timestamptz not null,
  primary key (organization_id, facility_finding_id)
);
create index facility_findings_by_residence on facility_findings (organization_id, residence_id);
call declare_view('facility_findings');
