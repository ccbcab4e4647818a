import { Link } from 'react-router';
import { Action, DetailPage, ListPage } from '../../blocks/index.ts';
import { Enquiries } from './leads.tsx';

const link = ({ web_form_id }: { web_form_id: string }) => `/ce/web-forms/${web_form_id}`;
const assignee = { field: 'assigned_user_id', label: 'Leads go to' } as const;
const fields = { assigned_user_id: { label: assignee.label } };

export const WebForms = () => (
  <ListPage
    of="GET /ce/web-forms"
    columns={['name', 'site_id', assignee, 'is_active']}
    link={link}
    actions={<Action of="POST /ce/web-forms" label="Add form" isPrimary fields={fields} goTo={link} />}
  />
);

export const WebForm = () => (
  <DetailPage
    of="GET /ce/web-forms/{id}"
    title={({ name }) => name}
    description={({ organization_id, web_form_id }) => (
      <Link to={`/enquire/${organization_id}/${web_form_id}`}>The public page, to link to from your website</Link>
    )}
    facts={['site_id', assignee, 'is_active', { field: 'introduction', isWide: true }]}
    actions={(form) => <Action of="PATCH /ce/web-forms/{id}" label="Edit" record={form} fields={fields} />}
  >
    {({ web_form_id }) => <Enquiries web_form_id={web_form_id} />}
  </DetailPage>
);
