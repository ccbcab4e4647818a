-- Has custom fields.
create table vendors (
  organization_id uuid not null,
  vendor_id uuid not null,
  name text,
  classification text,
  payment_terms_days integer not null,
  is_active boolean not null,
  primary key (organization_id, vendor_id)
);
call declare_view('vendors');

-- Has custom fields.
create table purchase_orders (
  organization_id uuid not null,
  po_id uuid not null,
  po_number text not null,
  vendor_id uuid not null,
  order_date date not null,
  fund_id uuid,
  total_cents bigint not null,
  status text not null,
  submitted_by uuid not null,
  approval_request_id uuid,
  primary key (organization_id, po_id)
);
call declare_view('purchase_orders');

-- Has custom fields.
create table receipts (
  organization_id uuid not null,
  receipt_id uuid not null,
  receipt_number text not null,
  po_id uuid not null,
  receipt_date date not null,
  received_by uuid not null,
  primary key (organization_id, receipt_id)
);
create index receipts_by_order on receipts (organization_id, po_id);
call declare_view('receipts');

-- Has custom fields.
create table bills (
  organization_id uuid not null,
  bill_id uuid not null,
  vendor_id uuid not null,
  bill_number text not null,
  bill_date date not null,
  due_date date not null,
  description text,
  po_id uuid,
  fund_id uuid,
  total_cents bigint not null,
  open_amount_cents bigint not null,
  status text not null,
  suspected_duplicate_of_id uuid,
  submitted_by uuid not null,
  approval_request_id uuid,
  primary key (organization_id, bill_id)
);
create index bills_by_vendor on bills (organization_id, vendor_id);
create index bills_by_date on bills (organization_id, bill_date);
call declare_view('bills');

-- Each change of what is owed on a bill.
create table bill_movements (
  organization_id uuid not null,
  event_id uuid not null,
  vendor_id uuid not null,
  document_id uuid not null,
  movement_date date not null,
  due_date date not null,
  amount_cents bigint not null,
  primary key (organization_id, event_id)
);
call declare_view('bill_movements');

-- Has custom fields.
create table vendor_payments (
  organization_id uuid not null,
  payment_id uuid not null,
  payment_number text not null,
  vendor_id uuid not null,
  bank_account_id uuid not null,
  payment_date date not null,
  payment_method text not null,
  check_number text,
  amount_cents bigint not null,
  status text not null,
  primary key (organization_id, payment_id)
);
create index vendor_payments_by_date on vendor_payments (organization_id, payment_date);
call declare_view('vendor_payments');

-- Has custom fields.
create table expense_reports (
  organization_id uuid not null,
  expense_report_id uuid not null,
  report_number text not null,
  employee_id uuid not null,
  purpose text,
  fund_id uuid,
  total_cents bigint not null,
  approved_amount_cents bigint,
  has_policy_violations boolean not null,
  status text not null,
  submitted_by uuid not null,
  approval_request_id uuid,
  primary key (organization_id, expense_report_id)
);
create index expense_reports_by_employee on expense_reports (organization_id, employee_id);
call declare_view('expense_reports');

-- Has custom fields.
create table tax_years (
  organization_id uuid not null,
  tax_year_id uuid not null,
  tax_year integer not null,
  threshold_cents bigint not null,
  status text not null,
  primary key (organization_id, tax_year_id)
);
call declare_view('tax_years');
