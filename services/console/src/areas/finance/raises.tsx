import { ListPage, useToday } from '../../blocks/index.ts';

export const Raises = () => (
  <ListPage
    of="GET /fa/reports/raises"
    description="What approved raises add to pay in the twelve months from this date."
    query={{ from_date: `${useToday().slice(0, 4)}-01-01` }}
    filters={['from_date']}
    empty="No raises"
    columns={[
      'department_id',
      { field: 'raise_count', label: 'Raises' },
      'cost_in_period',
      { field: 'annual_cost', label: 'Cost in a full year' },
    ]}
  />
);
