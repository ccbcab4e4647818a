-- Where each stay is now, or was when it ended. Its account follows as a whole: a balance over a part would be wrong.
create table account_houses (
  organization_id uuid not null,
  episode_id uuid not null,
  residence_id uuid,
  site_id uuid,
  primary key (organization_id, episode_id)
);
call declare_view('account_houses');
call limit_by_site('account_houses');

-- Has custom fields.
create table invoices (
  organization_id uuid not null,
  invoice_id uuid not null,
  episode_id uuid not null,
  site_id uuid,
  kind text not null,
  period_start date not null,
  -- The period's last day.
  period_end date not null,
  due_date date not null,
  amount_cents bigint not null,
  open_cents bigint not null,
  primary key (organization_id, invoice_id)
);
create index invoices_by_episode on invoices (organization_id, episode_id, period_start);
call declare_view('invoices');
call limit_by_parent('invoices', 'account_houses', 'episode_id');

create table credits (
  organization_id uuid not null,
  credit_id uuid not null,
  episode_id uuid not null,
  site_id uuid,
  invoice_id uuid not null,
  invoice_due_date date not null,
  credit_date date not null,
  unused_days integer not null,
  amount_cents bigint not null,
  primary key (organization_id, credit_id)
);
create index credits_by_episode on credits (organization_id, episode_id);
call declare_view('credits');
call limit_by_parent('credits', 'account_houses', 'episode_id');

-- Has custom fields.
create table payments (
  organization_id uuid not null,
  payment_id uuid not null,
  episode_id uuid not null,
  site_id uuid,
  payment_date date not null,
  amount_cents bigint not null,
  method text not null,
  reference_number text,
  primary key (organization_id, payment_id)
);
call declare_view('payments');
call limit_by_parent('payments', 'account_houses', 'episode_id');
create index payments_by_episode on payments (organization_id, episode_id, payment_date, version);

-- Has custom fields.
create table adjustments (
  organization_id uuid not null,
  adjustment_id uuid not null,
  episode_id uuid not null,
  kind text not null,
  adjustment_date date not null,
  -- What it adds to the balance.
  amount_cents bigint not null,
  payment_id uuid,
  payer_id uuid,
  reason text,
  primary key (organization_id, adjustment_id)
);
create index adjustments_by_episode on adjustments (organization_id, episode_id);
call declare_view('adjustments');
call limit_by_parent('adjustments', 'account_houses', 'episode_id');
