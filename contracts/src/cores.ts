export const cores = {
  pf: 'Platform foundation',
  fw: 'Forms and workflow',
  rh: 'Recovery housing',
  fa: 'Finance and accounting',
  cl: 'Clinical',
  pm: 'Practice management',
  hr: 'Workforce',
  gr: 'Governance and risk',
  it: 'Information technology',
  lo: 'Leadership',
  ce: 'Community engagement',
  fm: 'Facilities',
  sync: 'Import and sync',
} as const;

export type Core = keyof typeof cores;

export const topics = [
  'automation_trigger',
  'cl_clinical_events',
  'cl_events',
  'cl_pm_events',
  'domain_events',
  'fa_events',
  'fw_events',
  'gr_events',
  'hr_events',
  'it_events',
  'lo_events',
  'org_data_changes',
  'pf_transcription_events',
  'pm_events',
  'pm_rpa_events',
  'rh_events',
] as const;

export type Topic = (typeof topics)[number];
