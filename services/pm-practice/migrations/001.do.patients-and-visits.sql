-- Has custom fields.
create table patients (
  organization_id uuid not null,
  patient_id uuid not null,
  mrn text not null,
  -- The details are null once the person is erased.
  first_name text,
  middle_name text,
  last_name text,
  date_of_birth date,
  sex text,
  gender_identity text,
  race text,
  ethnicity text,
  preferred_language text,
  email text,
  phone text,
  address jsonb,
  -- The names and the number as they are compared.
  first_key text,
  last_key text,
  phone_key text,
  resident_profile_id uuid,
  merged_into_patient_id uuid,
  primary key (organization_id, patient_id)
);
create index patients_by_birth on patients (organization_id, date_of_birth);
create index patients_by_name on patients (organization_id, last_key, first_key);
call declare_view('patients');

-- Has custom fields.
create table providers (
  organization_id uuid not null,
  provider_id uuid not null,
  first_name text,
  last_name text,
  npi text,
  taxonomy_code text,
  site_id uuid,
  hours jsonb not null,
  takes_intakes boolean not null,
  is_active boolean not null,
  primary key (organization_id, provider_id)
);
call declare_view('providers');

-- Has custom fields.
create table time_off (
  organization_id uuid not null,
  time_off_id uuid not null,
  provider_id uuid not null,
  start_date date not null,
  end_date date not null,
  time_off_type text not null,
  status text not null,
  decided_by uuid,
  coverage_provider_id uuid,
  primary key (organization_id, time_off_id)
);
call declare_view('time_off');

-- Has custom fields.
create table appointments (
  organization_id uuid not null,
  appointment_id uuid not null,
  patient_id uuid not null,
  provider_id uuid not null,
  site_id uuid,
  visit_type text not null,
  telehealth_modality text,
  -- On the site's calendar.
  appointment_date date not null,
  starts_at timestamptz not null,
  ends_at timestamptz not null,
  status text not null,
  encounter_id uuid,
  note text,
  primary key (organization_id, appointment_id)
);
create index appointments_by_day on appointments (organization_id, appointment_date, provider_id);
create index appointments_by_patient on appointments (organization_id, patient_id);
call declare_view('appointments');

-- Has custom fields.
create table encounters (
  organization_id uuid not null,
  encounter_id uuid not null,
  patient_id uuid not null,
  provider_id uuid not null,
  appointment_id uuid,
  site_id uuid,
  visit_type text not null,
  status text not null,
  service_date date not null,
  started_at timestamptz not null,
  ended_at timestamptz,
  telehealth_modality text,
  patient_location text,
  primary key (organization_id, encounter_id)
);
create index encounters_by_patient on encounters (organization_id, patient_id);
create index encounters_by_start on encounters (organization_id, started_at);
call declare_view('encounters');

-- Has custom fields.
create table waitlist_entries (
  organization_id uuid not null,
  waitlist_entry_id uuid not null,
  -- Null for a lead who is not yet registered.
  patient_id uuid,
  lead_id uuid,
  provider_id uuid,
  reason text not null,
  is_urgent boolean not null,
  due_at timestamptz,
  status text not null,
  joined_at timestamptz not null,
  offered_provider_id uuid,
  offered_at timestamptz,
  appointment_id uuid,
  primary key (organization_id, waitlist_entry_id)
);
create index waitlist_by_status on waitlist_entries (organization_id, status);
call declare_view('waitlist_entries');

-- Has custom fields.
create table referrals (
  organization_id uuid not null,
  referral_id uuid not null,
  patient_id uuid not null,
  direction text not null,
  urgency text not null,
  status text not null,
  facility text,
  reason text,
  from_level_of_care text,
  to_level_of_care text,
  received_at timestamptz not null,
  primary key (organization_id, referral_id)
);
create index referrals_by_patient on referrals (organization_id, patient_id);
call declare_view('referrals');
