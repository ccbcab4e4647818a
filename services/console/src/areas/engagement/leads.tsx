import { Action, type Column, DetailPage, List, ListPage, type RowOf } from '../../blocks/index.ts';
import { Screen, ScreeningsOf } from './screenings.tsx';

type Row = RowOf<'GET /ce/leads'>;

const link = (lead: Row) => `/ce/leads/${lead.lead_id}`;
const columns: Column<Row>[] = [
  { field: 'contact_name', label: 'Name' },
  'status',
  'outcome',
  'source',
  'program_type',
  'opened_at',
];
const fields = { assigned_user_id: { label: 'Assigned to' } };

export const OpenLead = ({ contact_id }: { contact_id?: string }) => (
  <Action of="POST /ce/leads" label="Open lead" isPrimary initial={{ contact_id }} fields={fields} goTo={link} />
);

export const Leads = () => (
  <ListPage
    of="GET /ce/leads"
    columns={columns}
    filters={['status', 'source', 'site_id']}
    link={link}
    actions={<OpenLead />}
  />
);

export const LeadsOf = (query: { contact_id?: string; partner_id?: string }) => (
  <List of="GET /ce/leads" title="Leads" query={query} columns={columns} link={link} empty="No leads" />
);

export const Enquiries = (query: { lead_id?: string; web_form_id?: string }) => (
  <List
    of="GET /ce/enquiries"
    title="Web enquiries"
    query={query}
    columns={[
      'submitted_at',
      query.lead_id ? 'web_form_id' : 'lead_id',
      'email',
      'phone',
      { field: 'message', isWide: true },
    ]}
    empty="No enquiries"
  />
);

const Steps = ({ lead }: { lead: Row }) => (
  <>
    <Action of="PATCH /ce/leads/{id}" label="Edit" record={lead} fields={fields} />
    <Action of="POST /ce/leads/{id}/close" label="Close lead" record={lead} size="md" />
    {lead.status === 'new' && (
      <Action of="POST /ce/leads/{id}/mark-contacted" label="Mark contacted" record={lead} only={[]} size="md" />
    )}
    <Action
      of="POST /ce/leads/{id}/convert"
      label="Convert"
      record={lead}
      size="md"
      initial={{ to: 'resident', consent_obtained: lead.has_consent }}
    />
    <Screen lead_id={lead.lead_id} />
  </>
);

export const Lead = () => (
  <DetailPage
    of="GET /ce/leads/{id}"
    everyMs={10_000}
    title={(lead) => lead.contact_name ?? 'Name withheld'}
    facts={[
      'contact_id',
      'source',
      'partner_id',
      'site_id',
      'program_type',
      'is_urgent',
      { field: 'assigned_user_id', label: 'Assigned to' },
      'opened_at',
      'converted_to',
      'outcome',
      { field: 'episode_id', label: 'Stay' },
      'patient_id',
      'closed_reason',
      { field: 'possible_duplicate_contact_ids', label: 'May be the same as' },
      { field: 'note', isWide: true },
    ]}
    actions={(lead) => lead.status !== 'closed' && !lead.converted_to && <Steps lead={lead} />}
    tabs={({ lead_id }) => [
      { label: 'Screenings', permission: 'ce.screenings.read', content: <ScreeningsOf lead_id={lead_id} /> },
    ]}
  >
    {(lead) => <Enquiries lead_id={lead.lead_id} />}
  </DetailPage>
);
