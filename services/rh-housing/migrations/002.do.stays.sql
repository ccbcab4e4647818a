-- Has custom fields.
create table rooms (
  organization_id uuid not null,
  room_id uuid not null,
  residence_id uuid not null,
  site_id uuid,
  room_number text not null,
  unit_label text,
  capacity integer not null,
  bed_count integer not null,
  primary key (organization_id, room_id)
);
create unique index rooms_by_number on rooms (organization_id, residence_id, lower(trim(room_number)));
call declare_view('rooms');
call limit_by_site('rooms');

create table bed_outages (
  organization_id uuid not null,
  outage_id uuid not null,
  bed_id uuid not null,
  site_id uuid,
  from_date date not null,
  -- The first day back in service.
  until_date date,
  primary key (organization_id, outage_id)
);
call declare_view('bed_outages');
call limit_by_site('bed_outages');

-- Each bed of each stay, in order. The census of any day is read from here.
create table placements (
  organization_id uuid not null,
  episode_id uuid not null,
  position integer not null,
  resident_profile_id uuid not null,
  residence_id uuid not null,
  bed_id uuid not null,
  site_id uuid,
  from_date date not null,
  -- The first night that is not spent in this bed.
  until_date date,
  primary key (organization_id, episode_id, position)
);
call declare_view('placements');
call limit_by_site('placements');

-- Has custom fields.
create table agreements (
  organization_id uuid not null,
  agreement_id uuid not null,
  episode_id uuid not null,
  resident_profile_id uuid not null,
  site_id uuid,
  amount_cents bigint not null,
  frequency text not null,
  effective_date date not null,
  superseded_on date,
  signed_on date,
  primary key (organization_id, agreement_id)
);
create index agreements_by_episode on agreements (organization_id, episode_id);
call declare_view('agreements');
call limit_by_site('agreements');

-- Has custom fields.
create table charges (
  organization_id uuid not null,
  charge_id uuid not null,
  episode_id uuid not null,
  resident_profile_id uuid not null,
  residence_id uuid not null,
  site_id uuid,
  category text not null,
  amount_cents bigint not null,
  charge_date date not null,
  description text,
  primary key (organization_id, charge_id)
);
create index charges_by_episode on charges (organization_id, episode_id);
call declare_view('charges');
call limit_by_site('charges');

-- Has custom fields.
create table waitlist_entries (
  organization_id uuid not null,
  waitlist_entry_id uuid not null,
  resident_profile_id uuid not null,
  lead_id uuid,
  site_id uuid,
  residence_id uuid,
  is_urgent boolean not null,
  note text,
  status text not null,
  joined_at timestamptz not null,
  offered_bed_id uuid,
  offer_expires_at timestamptz,
  passed_bed_ids uuid[] not null,
  episode_id uuid,
  primary key (organization_id, waitlist_entry_id)
);
create index waitlist_entries_by_status on waitlist_entries (organization_id, status);
call declare_view('waitlist_entries');
call limit_by_site('waitlist_entries', true);
