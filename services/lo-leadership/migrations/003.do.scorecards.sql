-- Has custom fields.
create table scorecards (
  organization_id uuid not null,
  scorecard_id uuid not null,
  name text not null,
  period text not null,
  primary key (organization_id, scorecard_id)
);
call declare_view('scorecards');

-- Has custom fields.
create table metrics (
  organization_id uuid not null,
  metric_id uuid not null,
  scorecard_id uuid not null,
  name text not null,
  owner_user_id uuid not null,
  direction text not null,
  target float8 not null,
  feed jsonb,
  is_active boolean not null,
  primary key (organization_id, metric_id)
);
create index metrics_by_scorecard on metrics (organization_id, scorecard_id);
call declare_view('metrics');

create table figures (
  organization_id uuid not null,
  metric_id uuid not null,
  period_start date not null,
  hundredths bigint not null,
  is_off_target boolean not null,
  primary key (organization_id, metric_id, period_start)
);
call declare_view('figures');
