create table role_holders (
  organization_id uuid not null,
  user_id uuid not null,
  holdings text[] not null,
  primary key (organization_id, user_id)
);
call declare_view('role_holders');

create table approval_chains (
  organization_id uuid not null,
  chain_id uuid not null,
  name text not null,
  starts_on jsonb,
  steps jsonb not null,
  is_active boolean not null,
  primary key (organization_id, chain_id)
);
call declare_view('approval_chains');

-- Has custom fields.
create table approval_requests (
  organization_id uuid not null,
  request_id uuid not null,
  chain_id uuid not null,
  title text,
  source_type text not null,
  source_id uuid not null,
  amount_cents bigint,
  priority text not null,
  status text not null,
  submitted_by uuid not null,
  submitted_at timestamptz not null,
  completed_at timestamptz,
  steps jsonb not null,
  waiting_for uuid[] not null,
  open_to text[] not null,
  closed_to uuid[] not null,
  primary key (organization_id, request_id)
);
create index approval_requests_by_status on approval_requests (organization_id, status, submitted_at);
create index approval_requests_by_source on approval_requests (organization_id, source_id);
call declare_view('approval_requests');
