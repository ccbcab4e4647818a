import { ListPage } from '../../../blocks/index.ts';

export const SecurityEvents = () => (
  <ListPage
    of="GET /pf/security-events"
    description="Failed sign-ins, locks, refusals and changes of credentials. Administrators are told of the suspicious ones."
    columns={[
      { field: 'security_event_type', label: 'What', as: 'choice' },
      { field: 'affected_user_id', label: 'User' },
      'severity',
      'is_suspicious',
      { field: 'occurred_at', label: 'When' },
    ]}
    filters={['affected_user_id', 'is_suspicious']}
    empty="Nothing has happened"
  />
);
