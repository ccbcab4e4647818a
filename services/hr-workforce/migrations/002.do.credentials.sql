-- Has custom fields.
create table credential_types (
  organization_id uuid not null,
  credential_type_id uuid not null,
  name text not null,
  ce_hours_required double precision not null,
  primary key (organization_id, credential_type_id)
);
create unique index credential_types_name on credential_types (organization_id, lower(name));
call declare_view('credential_types');

-- Has custom fields.
create table credentials (
  organization_id uuid not null,
  credential_id uuid not null,
  employee_id uuid not null,
  credential_type_id uuid not null,
  credential_number text,
  status text not null,
  expiration_date date not null,
  renewal_expiration_date date,
  verified_by uuid,
  verified_at timestamptz,
  ce_hours_completed double precision not null,
  primary key (organization_id, credential_id)
);
create index credentials_by_employee on credentials (organization_id, employee_id);
call declare_view('credentials');

-- Has custom fields.
create table fingerprint_clearances (
  organization_id uuid not null,
  clearance_id uuid not null,
  employee_id uuid not null,
  card_number text,
  status text not null,
  expiration_date date,
  primary key (organization_id, clearance_id)
);
create index fingerprint_clearances_by_employee on fingerprint_clearances (organization_id, employee_id);
call declare_view('fingerprint_clearances');
