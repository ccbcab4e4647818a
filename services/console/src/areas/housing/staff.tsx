import { ListPage } from '../../blocks/index.ts';

export const Staff = () => (
  <ListPage
    of="GET /rh/staff"
    description="From the site assignments in Workforce."
    filters={['site_id']}
    empty="Nobody is assigned to a site"
    columns={[
      { field: 'full_name', label: 'Name' },
      'job_title',
      'site_id',
      'role',
      { field: 'assignment_date', label: 'Since' },
    ]}
  />
);
