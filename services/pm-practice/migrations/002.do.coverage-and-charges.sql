-- Has custom fields.
create table payers (
  organization_id uuid not null,
  payer_id uuid not null,
  name text not null,
  kind text not null,
  payer_identifier text,
  clearinghouse_id uuid,
  time_rules jsonb not null,
  unit_rounding_minutes int not null,
  telehealth_modifiers text[] not null,
  authorization_required_for text[] not null,
  filing_days int,
  per_diem_code text not null,
  exempt_days int not null,
  allows_collections boolean not null,
  primary key (organization_id, payer_id)
);
call declare_view('payers');

-- Has custom fields.
create table fees (
  organization_id uuid not null,
  fee_id uuid not null,
  -- Null in the standard schedule.
  payer_id uuid,
  procedure_code text not null,
  billed_per text not null,
  service_type text not null,
  revenue_code text,
  rates jsonb not null,
  primary key (organization_id, fee_id)
);
call declare_view('fees');

-- Has custom fields.
create table coverages (
  organization_id uuid not null,
  coverage_id uuid not null,
  patient_id uuid not null,
  payer_id uuid not null,
  rank text not null,
  start_date date not null,
  end_date date,
  member_id text,
  group_number text,
  subscriber jsonb,
  primary key (organization_id, coverage_id)
);
create index coverages_by_patient on coverages (organization_id, patient_id);
call declare_view('coverages');

-- Has custom fields.
create table eligibility_checks (
  organization_id uuid not null,
  check_id uuid not null,
  patient_id uuid not null,
  payer_id uuid not null,
  coverage_id uuid not null,
  service_date date not null,
  status text not null,
  check_type text not null,
  batch_id uuid,
  asked_at timestamptz not null,
  answered_at timestamptz,
  answer jsonb,
  primary key (organization_id, check_id)
);
create index eligibility_checks_by_patient on eligibility_checks (organization_id, patient_id);
call declare_view('eligibility_checks');

-- Has custom fields.
create table authorizations (
  organization_id uuid not null,
  authorization_id uuid not null,
  patient_id uuid not null,
  payer_id uuid not null,
  service_type text not null,
  status text not null,
  authorization_number text,
  effective_date date not null,
  expiration_date date not null,
  authorized_units int not null,
  used_units int not null,
  primary key (organization_id, authorization_id)
);
create index authorizations_by_patient on authorizations (organization_id, patient_id);
create index authorizations_by_expiry on authorizations (organization_id, status, expiration_date);
call declare_view('authorizations');

create table stays (
  organization_id uuid not null,
  episode_id uuid not null,
  -- Residential treatment only: other stays are not billed by the day.
  resident_profile_id uuid not null,
  patient_id uuid,
  residence_id uuid not null,
  admission_date date not null,
  discharge_date date,
  is_urgent boolean not null,
  loc_determined_at timestamptz,
  assessment_completed_at timestamptz,
  primary key (organization_id, episode_id)
);
create index stays_by_patient on stays (organization_id, patient_id);
call declare_view('stays');

-- Has custom fields.
create table charges (
  organization_id uuid not null,
  charge_id uuid not null,
  patient_id uuid not null,
  provider_id uuid,
  site_id uuid,
  source text not null,
  encounter_id uuid,
  episode_id uuid,
  service_date date not null,
  duration_minutes int,
  procedure_code text not null,
  modifiers text[] not null,
  place_of_service text not null,
  units int not null,
  amount_cents bigint not null,
  service_type text not null,
  revenue_code text,
  payer_id uuid,
  coverage_id uuid,
  authorization_id uuid,
  status text not null,
  hold_reason text,
  claim_id uuid,
  is_outside_stay boolean not null,
  primary key (organization_id, charge_id)
);
create index charges_by_patient on charges (organization_id, patient_id);
create index charges_by_status on charges (organization_id, status, service_date);
call declare_view('charges');
