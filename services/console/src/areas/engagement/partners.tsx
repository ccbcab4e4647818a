import { Action, DetailPage, ListPage } from '../../blocks/index.ts';
import { LeadsOf } from './leads.tsx';

const link = ({ partner_id }: { partner_id: string }) => `/ce/partners/${partner_id}`;

export const Partners = () => (
  <ListPage
    of="GET /ce/partners"
    columns={['name', 'kind', 'contact_id', 'contract_ends_on', 'is_active']}
    filters={['kind', 'is_active']}
    link={link}
    actions={
      <Action of="POST /ce/partners" label="Add partner" isPrimary initial={{ renewal_notice_days: 60 }} goTo={link} />
    }
  />
);

export const Partner = () => (
  <DetailPage
    of="GET /ce/partners/{id}"
    title={({ name }) => name}
    facts={['kind', 'contact_id', 'contract_ends_on', 'renewal_notice_days', 'is_active']}
    actions={(partner) => <Action of="PATCH /ce/partners/{id}" label="Edit or renew" record={partner} />}
    tabs={({ partner_id }) => [
      { label: 'Referrals', permission: 'ce.leads.view', content: <LeadsOf partner_id={partner_id} /> },
    ]}
  />
);
