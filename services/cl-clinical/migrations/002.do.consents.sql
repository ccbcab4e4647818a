-- Has custom fields.
create table consents (
  organization_id uuid not null,
  consent_id uuid not null,
  chart_id uuid not null,
  granted_at timestamptz not null,
  recipient_type text not null,
  recipient_ids uuid[] not null,
  recipient_name text,
  purposes text[] not null,
  categories text[] not null,
  signer text,
  signed_on date,
  expires_on date not null,
  revoked_at timestamptz,
  primary key (organization_id, consent_id)
);
create index consents_by_chart on consents (organization_id, chart_id);
call declare_view('consents');

-- Has custom fields.
create table emergency_accesses (
  organization_id uuid not null,
  emergency_access_id uuid not null,
  chart_id uuid not null,
  opened_by uuid not null,
  opened_at timestamptz not null,
  expires_at timestamptz not null,
  reason text,
  status text not null,
  reviewed_by uuid,
  reviewed_at timestamptz,
  primary key (organization_id, emergency_access_id)
);
call declare_view('emergency_accesses');

create table disclosures (
  organization_id uuid not null,
  disclosure_id uuid not null,
  chart_id uuid not null,
  occurred_at timestamptz not null,
  outcome text not null,
  channel text not null,
  recipient_type text not null,
  recipient_id uuid,
  purposes text[] not null,
  categories text[] not null,
  consent_id uuid,
  emergency_access_id uuid,
  denial_reason text,
  recorded_by uuid,
  primary key (organization_id, disclosure_id)
);
create index disclosures_by_chart on disclosures (organization_id, chart_id, occurred_at);
create index disclosures_by_occurred on disclosures (organization_id, occurred_at);
call declare_view('disclosures');
