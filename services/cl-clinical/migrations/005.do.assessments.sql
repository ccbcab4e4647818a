-- Has custom fields.
create table intakes (
  organization_id uuid not null,
  intake_id uuid not null,
  chart_id uuid not null,
  is_protected boolean not null,
  author_id uuid,
  recorded_at timestamptz not null,
  status text not null,
  site_id uuid,
  appointment_id uuid,
  lead_screening_id uuid,
  chief_complaint text,
  history_of_present_illness text,
  medical_history text,
  mental_health_history text,
  substance_use_history text,
  social_history text,
  preliminary_diagnoses text[] not null,
  recommended_level_of_care text,
  sdoh_screening_id uuid,
  finalized_at timestamptz,
  primary key (organization_id, intake_id)
);
create index intakes_by_chart on intakes (organization_id, chart_id);
call declare_view('intakes');

-- Has custom fields.
create table assessments (
  organization_id uuid not null,
  clinical_assessment_id uuid not null,
  chart_id uuid not null,
  is_protected boolean not null,
  author_id uuid,
  recorded_at timestamptz not null,
  instrument_code text not null,
  answers integer[] not null,
  score integer,
  severity text,
  has_self_harm_answer boolean,
  primary key (organization_id, clinical_assessment_id)
);
create index assessments_by_chart on assessments (organization_id, chart_id);
call declare_view('assessments');

-- Has custom fields.
create table sdoh_screenings (
  organization_id uuid not null,
  sdoh_screening_id uuid not null,
  chart_id uuid not null,
  is_protected boolean not null,
  author_id uuid,
  recorded_at timestamptz not null,
  needs text[] not null,
  primary key (organization_id, sdoh_screening_id)
);
create index sdoh_screenings_by_chart on sdoh_screenings (organization_id, chart_id);
call declare_view('sdoh_screenings');

-- Has custom fields.
create table social_referrals (
  organization_id uuid not null,
  social_referral_id uuid not null,
  chart_id uuid not null,
  is_protected boolean not null,
  author_id uuid,
  recorded_at timestamptz not null,
  sdoh_screening_id uuid not null,
  status text not null,
  need text,
  agency text,
  primary key (organization_id, social_referral_id)
);
create index social_referrals_by_chart on social_referrals (organization_id, chart_id);
call declare_view('social_referrals');

-- Has custom fields.
create table treatment_plans (
  organization_id uuid not null,
  treatment_plan_id uuid not null,
  chart_id uuid not null,
  is_protected boolean not null,
  author_id uuid,
  recorded_at timestamptz not null,
  status text not null,
  site_id uuid,
  summary text,
  goals jsonb not null,
  signatures jsonb not null,
  reviews jsonb not null,
  review_due_date date,
  activated_at timestamptz,
  primary key (organization_id, treatment_plan_id)
);
create index treatment_plans_by_chart on treatment_plans (organization_id, chart_id);
call declare_view('treatment_plans');
