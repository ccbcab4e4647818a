create table members (
  organization_id uuid not null,
  user_id uuid not null,
  roles text[] not null,
  is_active boolean not null,
  primary key (organization_id, user_id)
);
call declare_view('members');

create table notification_policies (
  organization_id uuid not null,
  notification_policy_id uuid not null,
  signal_type text not null,
  sla_seconds integer not null,
  dedup_window_seconds integer not null,
  severity_rules jsonb not null,
  is_active boolean not null,
  is_deleted boolean not null,
  primary key (organization_id, notification_policy_id)
);
call declare_view('notification_policies');

create table notifications (
  organization_id uuid not null,
  notification_id uuid not null,
  signal_type text not null,
  signal_source text not null,
  severity text not null,
  chart_id uuid,
  source_record_id uuid,
  recipient_user_id uuid,
  recipient_role_key text not null,
  escalation_step integer not null,
  dispatched_at timestamptz not null,
  sla_deadline_at timestamptz not null,
  sla_breached_at timestamptz,
  next_notification_id uuid,
  acknowledged_at timestamptz,
  acknowledged_by uuid,
  primary key (organization_id, notification_id)
);
create index notifications_by_dispatched on notifications (organization_id, dispatched_at);
call declare_view('notifications');
