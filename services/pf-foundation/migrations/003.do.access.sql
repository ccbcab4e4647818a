create table sign_in_statuses (
  organization_id uuid not null,
  user_id uuid not null,
  has_password boolean not null,
  has_totp boolean not null,
  unlocks_at timestamptz,
  primary key (organization_id, user_id)
);
call declare_view('sign_in_statuses');

create table api_keys (
  organization_id uuid not null,
  api_key_id uuid not null,
  name text not null,
  grants text[] not null,
  site_ids uuid[] not null,
  is_active boolean not null,
  created_by uuid,
  rotated_at timestamptz not null,
  expires_at timestamptz,
  primary key (organization_id, api_key_id)
);
call declare_view('api_keys');

create table security_events (
  organization_id uuid not null,
  security_event_id uuid not null,
  security_event_type text not null,
  severity text not null,
  affected_user_id uuid,
  is_suspicious boolean not null,
  occurred_at timestamptz not null,
  primary key (organization_id, security_event_id)
);
create index security_events_by_time on security_events (organization_id, occurred_at);
call declare_view('security_events');
