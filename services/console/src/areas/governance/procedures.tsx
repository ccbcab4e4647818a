import { List as Steps } from '@mantine/core';
import { Action, DetailPage, List, Page, Panel, type RowOf } from '../../blocks/index.ts';
import { categories } from './policies.tsx';

type Run = RowOf<'GET /gr/procedure-runs'>;

const link = ({ procedure_id }: { procedure_id: string }) => `/gr/procedures/${procedure_id}`;
const owner = { field: 'owner_user_id', label: 'Owner' } as const;
const fields = { ...categories, owner_user_id: { label: 'Owner' }, steps: { isWide: true } };

export const runColumns = [
  'started_at',
  'due_date',
  'status',
  { label: 'Steps done', value: (run: Run) => `${run.done_count} of ${run.step_count}` },
] as const;

export const abandon = ({ run_id: id, status }: Run) =>
  status === 'in_progress' && (
    <Action of="POST /gr/procedure-runs/{id}/abandon" label="Abandon" path={{ id }} size="md" />
  );

export const Procedures = () => (
  <Page
    actions={
      <Action of="POST /gr/procedures" label="Draft procedure" isPrimary size="xl" fields={fields} goTo={link} />
    }
  >
    <List
      of="GET /gr/procedures"
      title="Procedures"
      columns={['title', { field: 'category', as: 'choice' }, 'status', 'policy_id', owner]}
      filters={['status']}
      link={link}
    />
    <List
      of="GET /gr/reports/procedure-adherence"
      title="How well they were followed in 90 days"
      columns={[
        'procedure_id',
        { field: 'completed_count', label: 'Completed' },
        { field: 'abandoned_count', label: 'Abandoned' },
        { field: 'overdue_count', label: 'Overdue' },
        { field: 'completion_rate_pct', label: 'Percent completed' },
      ]}
      rowActions={({ procedure_id: id, has_gap }) =>
        has_gap && (
          <Action of="POST /gr/procedures/{id}/report-gap" label="Report gap" path={{ id }} size="md">
            A quality project is drafted for it, unless it has one.
          </Action>
        )
      }
    />
  </Page>
);

export const Procedure = () => (
  <DetailPage
    of="GET /gr/procedures/{id}"
    title={({ title }) => title}
    facts={[
      { field: 'category', as: 'choice' },
      owner,
      'policy_id',
      'requirement_ids',
      'due_days',
      'needs_training',
      'approved_by',
    ]}
    actions={(procedure) => (
      <>
        {procedure.status !== 'retired' && (
          <Action of="POST /gr/procedures/{id}/retire" label="Retire" record={procedure} size="md" isDanger />
        )}
        {procedure.status === 'draft' && (
          <Action of="PATCH /gr/procedures/{id}" label="Edit" record={procedure} size="xl" fields={fields} />
        )}
        {procedure.status === 'draft' && (
          <Action of="POST /gr/procedures/{id}/approve" label="Approve" record={procedure} size="md" isPrimary>
            It cannot be changed afterwards.
          </Action>
        )}
      </>
    )}
    tabs={({ procedure_id }) => [
      {
        label: 'Runs',
        permission: 'gr.procedures.view',
        content: (
          <List
            of="GET /gr/procedure-runs"
            query={{ procedure_id }}
            filters={['status']}
            columns={['user_id', ...runColumns]}
            rowActions={abandon}
          />
        ),
      },
    ]}
  >
    {({ steps }) => (
      <Panel title="Steps">
        <Steps type="ordered" size="sm" spacing="xs">
          {steps.map((step, index) => (
            <Steps.Item key={index}>{step}</Steps.Item>
          ))}
        </Steps>
      </Panel>
    )}
  </DetailPage>
);
