-- Has custom fields.
create table transitions (
  organization_id uuid not null,
  transition_id uuid not null,
  chart_id uuid not null,
  is_protected boolean not null,
  author_id uuid,
  recorded_at timestamptz not null,
  transition_type text not null,
  status text not null,
  referral_id uuid,
  referral_direction text,
  referral_status text,
  urgency text,
  destination text,
  steps_left text[] not null,
  steps_done text[] not null,
  completed_at timestamptz,
  primary key (organization_id, transition_id)
);
create index transitions_by_chart on transitions (organization_id, chart_id);
call declare_view('transitions');

-- Has custom fields.
create table concurrent_reviews (
  organization_id uuid not null,
  concurrent_review_id uuid not null,
  chart_id uuid not null,
  authorization_id uuid not null,
  reviewer_id uuid,
  review_type text not null,
  level_of_care text not null,
  review_due_date date not null,
  status text not null,
  escalation_tier text,
  approved_days integer,
  approved_through_date date,
  denial_reason_code text,
  payer_reference text,
  determined_at timestamptz,
  primary key (organization_id, concurrent_review_id)
);
create index concurrent_reviews_by_chart on concurrent_reviews (organization_id, chart_id);
call declare_view('concurrent_reviews');

-- The level of care is in no view: it is read from its stream, after the check for consent.
-- Has custom fields.
create table bhrf_episodes (
  organization_id uuid not null,
  bhrf_episode_id uuid not null,
  chart_id uuid,
  resident_profile_id uuid not null,
  residence_id uuid not null,
  site_id uuid,
  status text not null,
  admitted_at timestamptz not null,
  assessment_due_at timestamptz not null,
  plan_due_at timestamptz not null,
  assessment_completed_at timestamptz,
  plan_completed_at timestamptz,
  level_determined_at timestamptz,
  discharged_on date,
  primary key (organization_id, bhrf_episode_id)
);
create index bhrf_episodes_by_chart on bhrf_episodes (organization_id, chart_id);
call declare_view('bhrf_episodes');
