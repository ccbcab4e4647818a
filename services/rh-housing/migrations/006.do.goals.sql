create table completed_goals (
  organization_id uuid not null,
  goal_id uuid not null,
  site_id uuid,
  quarter text not null,
  progress_percentage float8 not null,
  primary key (organization_id, goal_id)
);
call declare_view('completed_goals');
call limit_by_site('completed_goals', true);
