-- Has custom fields.
create table problems (
  organization_id uuid not null,
  problem_id uuid not null,
  chart_id uuid not null,
  is_protected boolean not null,
  author_id uuid,
  recorded_at timestamptz not null,
  status text not null,
  icd10_code text,
  description text,
  onset_on date,
  resolved_at timestamptz,
  primary key (organization_id, problem_id)
);
create index problems_by_chart on problems (organization_id, chart_id);
call declare_view('problems');

-- Has custom fields.
create table medications (
  organization_id uuid not null,
  medication_id uuid not null,
  chart_id uuid not null,
  is_protected boolean not null,
  author_id uuid,
  recorded_at timestamptz not null,
  status text not null,
  name text,
  rxnorm_code text,
  dosage text,
  stopped_at timestamptz,
  primary key (organization_id, medication_id)
);
create index medications_by_chart on medications (organization_id, chart_id);
call declare_view('medications');

-- Has custom fields.
create table reconciliations (
  organization_id uuid not null,
  reconciliation_id uuid not null,
  chart_id uuid not null,
  is_protected boolean not null,
  author_id uuid,
  recorded_at timestamptz not null,
  occasion text not null,
  continued_medication_ids uuid[] not null,
  stopped_medication_ids uuid[] not null,
  primary key (organization_id, reconciliation_id)
);
create index reconciliations_by_chart on reconciliations (organization_id, chart_id);
call declare_view('reconciliations');

-- Has custom fields.
create table allergies (
  organization_id uuid not null,
  allergy_id uuid not null,
  chart_id uuid not null,
  is_protected boolean not null,
  author_id uuid,
  recorded_at timestamptz not null,
  status text not null,
  substance text,
  reaction text,
  criticality text,
  primary key (organization_id, allergy_id)
);
create index allergies_by_chart on allergies (organization_id, chart_id);
call declare_view('allergies');

-- Has custom fields.
create table lab_orders (
  organization_id uuid not null,
  lab_order_id uuid not null,
  chart_id uuid not null,
  is_protected boolean not null,
  author_id uuid,
  recorded_at timestamptz not null,
  status text not null,
  priority text not null,
  loinc_code text,
  test_name text,
  results jsonb not null,
  primary key (organization_id, lab_order_id)
);
create index lab_orders_by_chart on lab_orders (organization_id, chart_id);
call declare_view('lab_orders');
