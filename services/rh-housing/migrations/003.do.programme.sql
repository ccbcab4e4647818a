-- Has custom fields.
create table phases (
  organization_id uuid not null,
  phase_id uuid not null,
  name text not null,
  position integer not null,
  minimum_days integer not null,
  meetings_per_week integer not null,
  primary key (organization_id, phase_id)
);
create unique index phases_by_position on phases (organization_id, position);
call declare_view('phases');

-- Has custom fields.
create table meetings (
  organization_id uuid not null,
  meeting_id uuid not null,
  episode_id uuid not null,
  resident_profile_id uuid not null,
  residence_id uuid not null,
  site_id uuid,
  meeting_date date not null,
  start_time text not null,
  is_verified boolean not null,
  kind text,
  name text,
  primary key (organization_id, meeting_id)
);
create index meetings_by_episode on meetings (organization_id, episode_id);
create unique index meetings_by_time on meetings (organization_id, episode_id, meeting_date, start_time);
call declare_view('meetings');
-- A week's count must not drop on a transfer.
call limit_by_parent('meetings', 'episodes', 'episode_id');

-- Has custom fields.
create table chores (
  organization_id uuid not null,
  chore_id uuid not null,
  episode_id uuid not null,
  resident_profile_id uuid not null,
  residence_id uuid not null,
  site_id uuid,
  title text,
  due_date date not null,
  repeats_weekly boolean not null,
  status text not null,
  done_on date,
  primary key (organization_id, chore_id)
);
create index chores_by_episode on chores (organization_id, episode_id);
call declare_view('chores');
call limit_by_site('chores');

-- Has custom fields.
create table passes (
  organization_id uuid not null,
  pass_id uuid not null,
  episode_id uuid not null,
  resident_profile_id uuid not null,
  residence_id uuid not null,
  site_id uuid,
  leaves_at timestamptz not null,
  returns_at timestamptz not null,
  destination text,
  status text not null,
  decided_by uuid,
  primary key (organization_id, pass_id)
);
create index passes_by_episode on passes (organization_id, episode_id);
call declare_view('passes');
call limit_by_site('passes');

-- Has custom fields.
create table sign_outs (
  organization_id uuid not null,
  sign_out_id uuid not null,
  episode_id uuid not null,
  resident_profile_id uuid not null,
  residence_id uuid not null,
  site_id uuid,
  pass_id uuid,
  destination text,
  left_at timestamptz not null,
  due_back_at timestamptz not null,
  returned_at timestamptz,
  status text not null,
  primary key (organization_id, sign_out_id)
);
create index sign_outs_by_episode on sign_outs (organization_id, episode_id);
create unique index sign_outs_open on sign_outs (organization_id, episode_id) where returned_at is null;
call declare_view('sign_outs');
-- Someone who is transferred while out must be signed in at the new house.
call limit_by_parent('sign_outs', 'episodes', 'episode_id');

-- Has custom fields.
create table shift_notes (
  organization_id uuid not null,
  shift_note_id uuid not null,
  residence_id uuid not null,
  site_id uuid,
  shift text not null,
  text text,
  resident_profile_ids uuid[] not null,
  needs_follow_up boolean not null,
  written_at timestamptz not null,
  written_by uuid,
  acknowledged_user_ids uuid[] not null,
  primary key (organization_id, shift_note_id)
);
call declare_view('shift_notes');
call limit_by_site('shift_notes');
