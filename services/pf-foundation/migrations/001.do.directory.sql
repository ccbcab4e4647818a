create table organizations (
  organization_id uuid not null,
  slug text not null,
  name text not null,
  time_zone text not null,
  primary key (organization_id, slug)
);
call declare_view('organizations');

-- Has custom fields.
create table sites (
  organization_id uuid not null,
  site_id uuid not null,
  name text not null,
  time_zone text not null,
  primary key (organization_id, site_id)
);
call declare_view('sites');
call limit_by_site('sites');

-- Has custom fields.
create table users (
  organization_id uuid not null,
  user_id uuid not null,
  -- Null once the person is erased.
  email text,
  name text,
  roles text[] not null,
  site_roles jsonb not null,
  is_active boolean not null,
  primary key (organization_id, user_id)
);
create unique index users_email on users (organization_id, email);
call declare_view('users');
