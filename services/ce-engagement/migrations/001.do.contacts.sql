-- Has custom fields.
create table contacts (
  organization_id uuid not null,
  contact_id uuid not null,
  -- The details are null once the person is erased.
  first_name text,
  last_name text,
  date_of_birth date,
  email text,
  phone text,
  addresses jsonb not null,
  -- The name and the number as they are compared.
  name_key text,
  phone_key text,
  household_id uuid,
  primary key (organization_id, contact_id)
);
create index contacts_by_name on contacts (organization_id, name_key);
create index contacts_by_email on contacts (organization_id, email);
create index contacts_by_phone on contacts (organization_id, phone_key);
call declare_view('contacts');

-- Has custom fields.
create table households (
  organization_id uuid not null,
  household_id uuid not null,
  name text,
  members jsonb not null,
  created_at timestamptz not null,
  primary key (organization_id, household_id)
);
call declare_view('households');
