-- Has custom fields.
create table campaigns (
  organization_id uuid not null,
  campaign_id uuid not null,
  name text not null,
  campaign_type text,
  fund_type text not null,
  fund_id uuid,
  goal_cents bigint,
  raised_cents bigint not null,
  donation_count integer not null,
  start_date date not null,
  completion_date date,
  primary key (organization_id, campaign_id)
);
call declare_view('campaigns');

-- Has custom fields.
create table donations (
  organization_id uuid not null,
  donation_id uuid not null,
  contact_id uuid,
  campaign_id uuid,
  amount_cents bigint not null,
  donation_date date not null,
  fund_type text not null,
  fund_id uuid,
  payment_method text,
  donor_type text,
  is_anonymous boolean not null,
  purpose text,
  payment_reference text,
  notes text,
  primary key (organization_id, donation_id)
);
create index donations_by_date on donations (organization_id, donation_date);
call declare_view('donations');
