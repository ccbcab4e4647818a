import { Action, Chart, DetailPage, formatDate, ListPage, Panel } from '../../blocks/index.ts';

const link = ({ qi_project_id }: { qi_project_id: string }) => `/gr/qi-projects/${qi_project_id}`;
const owner = { field: 'owner_user_id', label: 'Owner' } as const;
const fields = { owner_user_id: { label: 'Owner' } };

export const Projects = () => (
  <ListPage
    of="GET /gr/qi-projects"
    columns={['title', 'status', 'phase', 'baseline', 'target', owner]}
    filters={['status']}
    link={link}
    actions={<Action of="POST /gr/qi-projects" label="Propose project" isPrimary fields={fields} goTo={link} />}
  />
);

export const Project = () => (
  <DetailPage
    of="GET /gr/qi-projects/{id}"
    title={({ title }) => title}
    facts={[
      'phase',
      owner,
      'procedure_id',
      'measure',
      'baseline',
      'target',
      { field: 'problem', isWide: true },
      { field: 'outcome', isWide: true },
    ]}
    actions={(project) =>
      project.status !== 'completed' && (
        <>
          <Action of="PATCH /gr/qi-projects/{id}" label="Edit" record={project} fields={fields} />
          <Action of="POST /gr/qi-projects/{id}/complete" label="Complete" record={project} />
          {project.status === 'active' && (
            <Action of="POST /gr/qi-projects/{id}/measure" label="Record value" size="md" />
          )}
          <Action
            of="POST /gr/qi-projects/{id}/advance"
            label={project.phase ? 'Next phase' : 'Begin'}
            record={project}
            size="md"
            isPrimary
          />
        </>
      )
    }
  >
    {({ measurements, measure = 'Measure', target }) =>
      measurements.length > 0 && (
        <Panel title={measure}>
          <Chart
            label={measure}
            type="line"
            rows={measurements}
            x={({ measured_on }) => formatDate(measured_on)}
            series={[
              { label: 'Measured', value: (row) => row.value },
              { label: 'Target', value: () => target },
            ]}
          />
        </Panel>
      )
    }
  </DetailPage>
);
