-- Has custom fields.
create table residences (
  organization_id uuid not null,
  residence_id uuid not null,
  site_id uuid,
  name text not null,
  facility_type text not null,
  bed_count integer not null,
  curfew_starts text,
  curfew_ends text,
  primary key (organization_id, residence_id)
);
call declare_view('residences');
call limit_by_site('residences');

-- Has custom fields.
create table beds (
  organization_id uuid not null,
  bed_id uuid not null,
  residence_id uuid not null,
  site_id uuid,
  label text not null,
  room_id uuid,
  room_number text,
  unit_label text,
  opened_on date not null,
  -- The stay that holds the bed and has no discharge date yet.
  open_episode_id uuid,
  held_until_at timestamptz,
  held_for_id uuid,
  out_of_service_reason text,
  primary key (organization_id, bed_id)
);
create index beds_by_residence on beds (organization_id, residence_id);
call declare_view('beds');
call limit_by_site('beds');

-- Has custom fields.
create table residents (
  organization_id uuid not null,
  resident_profile_id uuid not null,
  -- The details are null once the person is erased.
  first_name text,
  last_name text,
  date_of_birth date,
  email text,
  phone text,
  current_episode_id uuid,
  -- Of their latest stay.
  site_id uuid,
  primary key (organization_id, resident_profile_id)
);
create index residents_by_name on residents (organization_id, last_name, first_name);
call declare_view('residents');
call limit_by_site('residents', true);

-- Has custom fields.
create table episodes (
  organization_id uuid not null,
  episode_id uuid not null,
  resident_profile_id uuid not null,
  residence_id uuid not null,
  bed_id uuid not null,
  site_id uuid,
  facility_type text not null,
  status text not null,
  admission_date date not null,
  discharge_date date,
  discharge_type text,
  exit_destination text,
  previous_episode_id uuid,
  transfer_reason text,
  correction_reason text,
  agreement_id uuid not null,
  rent_cents bigint not null,
  rent_frequency text not null,
  rent_start_date date not null,
  due_day_of_month integer,
  payment_methods text[] not null,
  late_fee_cents bigint,
  grace_period_days integer,
  primary key (organization_id, episode_id)
);
create index episodes_by_resident on episodes (organization_id, resident_profile_id);
create index episodes_by_discharge on episodes (organization_id, discharge_date);
create index episodes_by_admission on episodes (organization_id, admission_date);
call declare_view('episodes');
call limit_by_site('episodes');

create table payment_statuses (
  organization_id uuid not null,
  episode_id uuid not null,
  payment_status text not null,
  balance_cents bigint not null,
  last_payment_date date not null,
  last_payment_cents bigint not null,
  primary key (organization_id, episode_id)
);
call declare_view('payment_statuses');
