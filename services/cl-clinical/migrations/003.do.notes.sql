-- Has custom fields.
create table notes (
  organization_id uuid not null,
  note_id uuid not null,
  chart_id uuid not null,
  is_protected boolean not null,
  author_id uuid,
  recorded_at timestamptz not null,
  note_type text not null,
  status text not null,
  encounter_id uuid not null,
  group_session_id uuid,
  provider_id uuid not null,
  site_id uuid,
  service_date date not null,
  begin_time text not null,
  end_time text not null,
  duration_minutes integer not null,
  cpt_code text not null,
  modifiers text[] not null,
  place_of_service text not null,
  is_telehealth boolean not null,
  cosigner_id uuid,
  narrative text,
  diagnosis_codes text[] not null,
  signed_at timestamptz,
  cosigned_at timestamptz,
  addenda jsonb not null,
  primary key (organization_id, note_id)
);
create index notes_by_chart on notes (organization_id, chart_id);
create index notes_by_group_session on notes (organization_id, group_session_id);
call declare_view('notes');

-- Has custom fields.
create table group_sessions (
  organization_id uuid not null,
  group_session_id uuid not null,
  topic text not null,
  facilitator_id uuid not null,
  site_id uuid,
  service_date date not null,
  begin_time text not null,
  end_time text not null,
  cpt_code text not null,
  place_of_service text not null,
  participant_count integer not null,
  approved_count integer not null,
  primary key (organization_id, group_session_id)
);
call declare_view('group_sessions');
