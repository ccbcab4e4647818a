-- Has custom fields.
create table claims (
  organization_id uuid not null,
  claim_id uuid not null,
  claim_number text not null,
  patient_id uuid not null,
  payer_id uuid not null,
  claim_type text not null,
  service_date date not null,
  status text not null,
  hold_reason text,
  batch_id uuid,
  submitted_at timestamptz,
  payer_claim_number text,
  payer_status_code text,
  adjudication_date date,
  total_cents bigint not null,
  paid_cents bigint not null,
  patient_paid_cents bigint not null,
  adjusted_cents bigint not null,
  written_off_cents bigint not null,
  balance_cents bigint not null,
  patient_due_cents bigint not null,
  denial_id uuid,
  collections_tier text,
  primary key (organization_id, claim_id)
);
create index claims_by_patient on claims (organization_id, patient_id);
create index claims_by_status on claims (organization_id, status, payer_id);
create index claims_by_number on claims (organization_id, claim_number);
call declare_view('claims');

-- Has custom fields.
create table batches (
  organization_id uuid not null,
  batch_id uuid not null,
  batch_number text not null,
  transaction_type text not null,
  payer_id uuid not null,
  clearinghouse_id uuid,
  record_count int not null,
  status text not null,
  error_code text,
  created_at timestamptz not null,
  sent_at timestamptz,
  primary key (organization_id, batch_id)
);
create index batches_by_status on batches (organization_id, status, clearinghouse_id);
call declare_view('batches');

-- Has custom fields.
create table clearinghouses (
  organization_id uuid not null,
  clearinghouse_id uuid not null,
  name text not null,
  sender_id text not null,
  receiver_id text not null,
  is_test boolean not null,
  host text not null,
  port int not null,
  username text not null,
  host_key_fingerprint text not null,
  outbox_path text not null,
  inbox_path text not null,
  is_active boolean not null,
  health text not null,
  error_code text,
  polled_at timestamptz,
  primary key (organization_id, clearinghouse_id)
);
call declare_view('clearinghouses');

create table inbound_files (
  organization_id uuid not null,
  file_id uuid not null,
  clearinghouse_id uuid not null,
  name text not null,
  status text not null,
  problem text,
  seen_at timestamptz not null,
  primary key (organization_id, file_id)
);
create index inbound_files_by_status on inbound_files (organization_id, status);
call declare_view('inbound_files');

-- Has custom fields.
create table remittances (
  organization_id uuid not null,
  remittance_id uuid not null,
  payer_name text,
  trace_number text not null,
  payment_date date not null,
  total_amount_cents bigint not null,
  provider_adjustment_cents bigint not null,
  provider_adjustments jsonb not null,
  difference_cents bigint not null,
  claim_count int not null,
  status text not null,
  received_at timestamptz not null,
  primary key (organization_id, remittance_id)
);
create index remittances_by_status on remittances (organization_id, status);
call declare_view('remittances');

create table remittance_lines (
  organization_id uuid not null,
  line_id uuid not null,
  remittance_id uuid not null,
  position int not null,
  claim_number text not null,
  claim_id uuid,
  status_code text not null,
  charged_cents bigint not null,
  paid_cents bigint not null,
  adjustments jsonb not null,
  status text not null,
  primary key (organization_id, line_id)
);
create index remittance_lines_by_remittance on remittance_lines (organization_id, remittance_id);
create index remittance_lines_by_status on remittance_lines (organization_id, status);
call declare_view('remittance_lines');

-- Has custom fields.
create table payments (
  organization_id uuid not null,
  payment_id uuid not null,
  payment_type text not null,
  payment_date date not null,
  total_amount_cents bigint not null,
  posted_amount_cents bigint not null,
  payer_id uuid,
  patient_id uuid,
  claim_id uuid,
  remittance_id uuid,
  method text,
  adjustment_code text,
  reason text,
  primary key (organization_id, payment_id)
);
create index payments_by_patient on payments (organization_id, patient_id);
create index payments_by_claim on payments (organization_id, claim_id);
create index payments_by_date on payments (organization_id, payment_date);
call declare_view('payments');

-- Has custom fields.
create table denials (
  organization_id uuid not null,
  denial_id uuid not null,
  claim_id uuid not null,
  patient_id uuid not null,
  payer_id uuid not null,
  codes text[] not null,
  remark_codes text[] not null,
  amount_cents bigint not null,
  denied_on date not null,
  resubmit_by_date date,
  status text not null,
  resubmission_reason text,
  correction_notes text,
  primary key (organization_id, denial_id)
);
create index denials_by_patient on denials (organization_id, patient_id);
create index denials_by_status on denials (organization_id, status);
call declare_view('denials');

-- Has custom fields.
create table write_offs (
  organization_id uuid not null,
  write_off_id uuid not null,
  claim_id uuid not null,
  amount_cents bigint not null,
  reason_code text not null,
  note text,
  status text not null,
  requested_by uuid not null,
  requested_at timestamptz not null,
  approval_request_id uuid,
  decided_by uuid,
  primary key (organization_id, write_off_id)
);
call declare_view('write_offs');

-- Has custom fields.
create table billing_rules (
  organization_id uuid not null,
  billing_rule_id uuid not null,
  name text not null,
  rule_type text not null,
  is_active boolean not null,
  max_amount_cents bigint,
  denial_codes text[] not null,
  after_days int,
  collections_tier text,
  primary key (organization_id, billing_rule_id)
);
call declare_view('billing_rules');

create table rule_executions (
  organization_id uuid not null,
  execution_id uuid not null,
  billing_rule_id uuid not null,
  action_taken text not null,
  claim_id uuid not null,
  amount_cents bigint,
  executed_at timestamptz not null,
  primary key (organization_id, execution_id)
);
create index rule_executions_by_rule on rule_executions (organization_id, billing_rule_id);
call declare_view('rule_executions');
