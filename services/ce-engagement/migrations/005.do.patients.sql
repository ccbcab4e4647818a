alter table leads add column patient_id uuid;
