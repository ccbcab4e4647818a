create table notifications (
  organization_id uuid not null,
  notification_id uuid not null,
  user_id uuid not null,
  topic text not null,
  -- Null once someone whom it was about is erased.
  title text,
  message text,
  link text,
  priority text not null,
  created_at timestamptz not null,
  read_at timestamptz,
  primary key (organization_id, notification_id)
);
create index notifications_by_user on notifications (organization_id, user_id, created_at);
call declare_view('notifications');

-- Webhooks and chat channels. Addresses and secrets are sealed in their streams, and are in no view.
create table endpoints (
  organization_id uuid not null,
  endpoint_id uuid not null,
  kind text not null,
  name text not null,
  host text not null,
  events text[] not null,
  message_template text,
  team_id uuid,
  team_channel_id text,
  is_active boolean not null,
  primary key (organization_id, endpoint_id)
);
call declare_view('endpoints');

create table deliveries (
  organization_id uuid not null,
  delivery_id uuid not null,
  endpoint_id uuid not null,
  event_id uuid not null,
  event text not null,
  status text not null,
  attempts jsonb not null,
  created_at timestamptz not null,
  next_attempt_at timestamptz,
  primary key (organization_id, delivery_id)
);
create index deliveries_by_endpoint on deliveries (organization_id, endpoint_id, created_at);
call declare_view('deliveries');
