-- Has custom fields.
create table partners (
  organization_id uuid not null,
  partner_id uuid not null,
  name text not null,
  kind text not null,
  contact_id uuid,
  contract_ends_on date,
  renewal_notice_days integer not null,
  is_active boolean not null,
  primary key (organization_id, partner_id)
);
call declare_view('partners');

-- Has custom fields.
create table leads (
  organization_id uuid not null,
  lead_id uuid not null,
  contact_id uuid not null,
  site_id uuid,
  source text not null,
  partner_id uuid,
  program_type text,
  is_urgent boolean not null,
  assigned_user_id uuid,
  possible_duplicate_contact_ids uuid[] not null,
  note text,
  status text not null,
  opened_at timestamptz not null,
  screening_id uuid,
  has_consent boolean not null,
  converted_to text,
  converted_at timestamptz,
  outcome text,
  episode_id uuid,
  closed_reason text,
  primary key (organization_id, lead_id)
);
create index leads_by_status on leads (organization_id, status);
call declare_view('leads');
call limit_by_site('leads', true);

-- Has custom fields.
create table screenings (
  organization_id uuid not null,
  screening_id uuid not null,
  lead_id uuid not null,
  contact_id uuid not null,
  site_id uuid,
  screened_at timestamptz not null,
  screened_by uuid not null,
  consent_obtained boolean not null,
  sla_status text not null,
  program_type text,
  disposition text,
  recommended_level_of_care text,
  needs_clinical_escalation boolean,
  asam_score integer,
  clinical_flag_codes text[] not null,
  notes text,
  primary key (organization_id, screening_id)
);
create index screenings_by_lead on screenings (organization_id, lead_id);
call declare_view('screenings');
call limit_by_site('screenings', true);

-- Has custom fields.
create table web_forms (
  organization_id uuid not null,
  web_form_id uuid not null,
  name text not null,
  introduction text,
  site_id uuid,
  assigned_user_id uuid,
  is_active boolean not null,
  primary key (organization_id, web_form_id)
);
call declare_view('web_forms');
call limit_by_site('web_forms', true);

-- Has custom fields.
create table enquiries (
  organization_id uuid not null,
  enquiry_id uuid not null,
  web_form_id uuid not null,
  contact_id uuid not null,
  lead_id uuid not null,
  site_id uuid,
  submitted_at timestamptz not null,
  email text,
  phone text,
  message text,
  source_url text,
  utm_source text,
  utm_medium text,
  utm_campaign text,
  primary key (organization_id, enquiry_id)
);
create index enquiries_by_lead on enquiries (organization_id, lead_id);
call declare_view('enquiries');
call limit_by_site('enquiries', true);
