-- What each of the practice's claims, payments and write-offs has added to claims receivable.
create table practice_postings (
  organization_id uuid not null,
  document_id uuid not null,
  receivable_cents bigint not null,
  primary key (organization_id, document_id)
);
call declare_view('practice_postings');
