-- Has custom fields.
create table suppressions (
  organization_id uuid not null,
  suppression_id uuid not null,
  contact_id uuid not null,
  channels text[] not null,
  reason text not null,
  source text not null,
  -- Every address and number that the contact has had since.
  emails text[] not null,
  phone_keys text[] not null,
  status text not null,
  created_at timestamptz not null,
  lifted_at timestamptz,
  primary key (organization_id, suppression_id)
);
call declare_view('suppressions');

-- Has custom fields.
create table messages (
  organization_id uuid not null,
  message_id uuid not null,
  contact_id uuid not null,
  channel text not null,
  subject text,
  text text,
  status text not null,
  created_at timestamptz not null,
  written_by uuid,
  primary key (organization_id, message_id)
);
create index messages_by_contact on messages (organization_id, contact_id);
call declare_view('messages');
