-- Set for a request whose caller holds its permission at some sites only. Null otherwise.
create function current_sites() returns uuid[] language sql stable
as $$ select nullif(current_setting('hearth.sites', true), '')::uuid[] $$;

-- Keeps other sites' rows from such a caller. Rows with no site are kept from them too, unless these are shared.
create procedure limit_by_site(target regclass, is_shared_without_site boolean default false) language plpgsql as $$
begin
  execute format(
    'create policy sites on %s as restrictive for select
     using (current_sites() is null or coalesce(site_id = any(current_sites()), %L))', target, is_shared_without_site);
end $$;

-- For rows that go wherever another record goes: such a caller sees them if they see the parent's row with the same key.
create procedure limit_by_parent(target regclass, parent regclass, key name) language plpgsql as $$
begin
  execute format(
    'create policy sites on %1$s as restrictive for select
     using (current_sites() is null or %3$I in (select %3$I from %2$s))', target, parent, key);
end $$;

create table custom_values (
  organization_id uuid not null,
  entity_id uuid not null,
  fields jsonb not null,
  primary key (organization_id, entity_id)
);
call declare_view('custom_values');

-- Records that are sealed under a key of their own, and the people or things that they may hold details of.
create table mentions (
  organization_id uuid not null,
  subject_id uuid not null,
  mentioned_ids uuid[] not null,
  primary key (organization_id, subject_id)
);
call declare_view('mentions');
