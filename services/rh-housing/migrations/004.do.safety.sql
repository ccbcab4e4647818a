-- What a test found is in no view: it is read from its stream, after the check for consent.
-- Has custom fields.
create table drug_tests (
  organization_id uuid not null,
  drug_test_id uuid not null,
  episode_id uuid not null,
  resident_profile_id uuid not null,
  residence_id uuid not null,
  site_id uuid,
  tested_at timestamptz not null,
  specimen text not null,
  is_observed boolean not null,
  recorded_by uuid,
  primary key (organization_id, drug_test_id)
);
create index drug_tests_by_episode on drug_tests (organization_id, episode_id);
call declare_view('drug_tests');
call limit_by_parent('drug_tests', 'episodes', 'episode_id');

-- Has custom fields.
create table result_consents (
  organization_id uuid not null,
  result_consent_id uuid not null,
  episode_id uuid not null,
  resident_profile_id uuid not null,
  residence_id uuid not null,
  site_id uuid,
  purposes text[] not null,
  reader_user_ids uuid[] not null,
  granted_at timestamptz not null,
  expires_on date not null,
  revoked_at timestamptz,
  primary key (organization_id, result_consent_id)
);
create index result_consents_by_episode on result_consents (organization_id, episode_id);
call declare_view('result_consents');
-- Whoever has the resident now must be able to revoke it.
call limit_by_parent('result_consents', 'episodes', 'episode_id');

-- Has custom fields.
create table significant_events (
  organization_id uuid not null,
  significant_event_id uuid not null,
  episode_id uuid not null,
  resident_profile_id uuid not null,
  residence_id uuid not null,
  site_id uuid,
  involved_resident_profile_ids uuid[] not null,
  severity text not null,
  occurred_at timestamptz not null,
  status text not null,
  category text,
  description text,
  reported_by uuid,
  investigation_id uuid,
  investigator_user_id uuid,
  findings text,
  corrective_action text,
  action_due_date date,
  closed_at timestamptz,
  primary key (organization_id, significant_event_id)
);
create index significant_events_by_episode on significant_events (organization_id, episode_id);
call declare_view('significant_events');
call limit_by_site('significant_events');

-- Has custom fields.
create table compliance_requirements (
  organization_id uuid not null,
  compliance_requirement_id uuid not null,
  residence_id uuid,
  site_id uuid,
  significant_event_id uuid,
  title text not null,
  due_date date not null,
  repeat_months integer,
  status text not null,
  last_met_on date,
  evidence text,
  non_compliance_reason text,
  primary key (organization_id, compliance_requirement_id)
);
call declare_view('compliance_requirements');
call limit_by_site('compliance_requirements');
