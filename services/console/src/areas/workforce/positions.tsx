import { Action, DetailPage, ListPage, Panel } from '../../blocks/index.ts';
import { Description } from './agreements.tsx';

const link = ({ position_id }: { position_id: string }) => `/hr/positions/${position_id}`;
const needs = { field: 'credential_type_ids', label: 'Credentials needed' } as const;
const fields = { department_id: { label: 'Department in the books' }, credential_type_ids: { label: needs.label } };

export const Positions = () => (
  <ListPage
    of="GET /hr/positions"
    columns={['title', 'department', 'is_clinical', needs, 'is_active']}
    filters={['is_active']}
    link={link}
    actions={<Action of="POST /hr/positions" label="Add position" isPrimary size="xl" fields={fields} goTo={link} />}
  />
);

export const Position = () => (
  <DetailPage
    of="GET /hr/positions/{id}"
    title={({ title }) => title}
    facts={['department', 'is_clinical', 'needs_fingerprint_clearance', needs, 'is_active']}
    actions={(position) => (
      <Action of="PATCH /hr/positions/{id}" label="Edit" record={position} size="xl" fields={fields} />
    )}
  >
    {({ job_description }) =>
      job_description && (
        <Panel title="Job description">
          <Description content={job_description} />
        </Panel>
      )
    }
  </DetailPage>
);
