import { Action, type Column, DetailPage, List, ListPage, type RowOf } from '../../blocks/index.ts';

type Row = RowOf<'GET /ce/screenings'>;

const link = (screening: Row) => `/ce/screenings/${screening.screening_id}`;
const escalation = { field: 'needs_clinical_escalation', label: 'Clinical review' } as const;
const columns: Column<Row>[] = [
  'screened_at',
  'lead_id',
  'program_type',
  'disposition',
  'consent_obtained',
  escalation,
];

export const Screen = ({ lead_id }: { lead_id: string }) => (
  <Action
    of="POST /ce/screenings"
    label="Screen"
    isPrimary
    fixed={{ lead_id }}
    initial={{ program_type: 'residential', consent_obtained: false }}
    fields={{
      consent_obtained: { help: 'Without it, nothing about this screening is passed on' },
      recommended_level_of_care: { help: 'A code, such as level_3_1' },
      asam_score: { label: 'ASAM score' },
    }}
  />
);

export const Screenings = () => (
  <ListPage of="GET /ce/screenings" columns={columns} link={link} empty="Screen a lead from its page" />
);

export const ScreeningsOf = (query: { lead_id: string }) => (
  <List
    of="GET /ce/screenings"
    title="Screenings"
    query={query}
    columns={columns}
    link={link}
    empty="Not screened yet"
  />
);

export const Screening = () => (
  <DetailPage
    of="GET /ce/screenings/{id}"
    title={(screening, nameOf) => nameOf('lead_id', screening.lead_id)}
    facts={[
      ...columns,
      'screened_by',
      { field: 'sla_status', label: 'Timeliness' },
      'recommended_level_of_care',
      { field: 'asam_score', label: 'ASAM score' },
      'clinical_flag_codes',
      { field: 'notes', isWide: true },
    ]}
  />
);
