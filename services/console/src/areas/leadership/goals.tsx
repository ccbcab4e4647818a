import { Action, type Column, DetailPage, List, ListPage, type RowOf } from '../../blocks/index.ts';
import { assignee, assigneeField, owner, ownerField } from './people.ts';
import { TodosOf } from './todos.tsx';

type Row = RowOf<'GET /lo/goals'>;

export const rockLink = ({ goal_id }: Row) => `/lo/goals/${goal_id}`;
const quarter = { label: 'Quarter', value: (rock: Row) => `${rock.fiscal_year} ${rock.quarter}` };
const progress = { field: 'progress_percentage', label: 'Progress (%)' } as const;
export const rockColumns: Column<Row>[] = [
  { field: 'title', isWide: true },
  owner,
  quarter,
  'due_date',
  'status',
  progress,
];
const fields = {
  ...ownerField,
  sponsor_user_id: { label: 'Sponsor' },
  strategic_goal_id: { query: { status: 'active' } },
};

export const SetRock = ({ strategic_goal_id }: { strategic_goal_id?: string }) => (
  <Action
    of="POST /lo/goals"
    label="Set rock"
    isPrimary
    initial={{ strategic_goal_id }}
    fields={fields}
    goTo={rockLink}
  />
);

export const Rocks = () => (
  <ListPage
    of="GET /lo/goals"
    description="Goals for one quarter, each with one owner"
    columns={rockColumns}
    filters={['status', 'quarter', 'owner_user_id']}
    link={rockLink}
    actions={<SetRock />}
  />
);

function Actions({ rock: { goal_id, completed_on } }: { rock: Row }) {
  const waitsFor = { label: 'Waits for' };
  const stepFields = { ...assigneeField, depends_on_action_ids: { ...waitsFor, query: { goal_id } } };
  return (
    <List
      of="GET /lo/actions"
      title="Actions"
      query={{ goal_id }}
      columns={[
        { field: 'title', isWide: true },
        assignee,
        'due_date',
        'status',
        { field: 'depends_on_action_ids', ...waitsFor },
      ]}
      actions={
        !completed_on && <Action of="POST /lo/actions" label="Add action" fixed={{ goal_id }} fields={stepFields} />
      }
      rowActions={(action) =>
        !completed_on &&
        action.status !== 'complete' && (
          <>
            {action.status !== 'blocked' && (
              <Action of="POST /lo/actions/{id}/move" label="Change status" path={{ id: action.action_id }} size="md" />
            )}
            <Action
              of="PATCH /lo/actions/{id}"
              label="Edit"
              path={{ id: action.action_id }}
              record={action}
              fields={stepFields}
            />
          </>
        )
      }
      empty="No actions"
    />
  );
}

export const Rock = () => (
  <DetailPage
    of="GET /lo/goals/{id}"
    title={({ title }) => title}
    facts={[
      owner,
      { field: 'sponsor_user_id', label: 'Sponsor' },
      quarter,
      'due_date',
      'strategic_goal_id',
      'site_id',
      'budget',
      progress,
      { field: 'smart_score', label: 'SMART score' },
      'employee_goals_met',
      'employee_goals_not_met',
      'completed_on',
      { field: 'success_measure', isWide: true },
      { field: 'description', isWide: true },
    ]}
    actions={(rock) =>
      !rock.completed_on && (
        <>
          <Action
            of="POST /lo/goals/{id}/complete"
            label="Close as missed"
            isDanger
            record={rock}
            fixed={{ is_achieved: false }}
            size="md"
          />
          <Action of="PATCH /lo/goals/{id}" label="Edit" record={rock} fields={fields} />
          <Action
            of="POST /lo/goals/{id}/complete"
            label="Mark achieved"
            isPrimary
            record={rock}
            fixed={{ is_achieved: true }}
            size="md"
          />
        </>
      )
    }
    tabs={({ goal_id }) => [{ label: 'To-dos', permission: 'lo.todos.view', content: <TodosOf rock_id={goal_id} /> }]}
  >
    {(rock) => <Actions rock={rock} />}
  </DetailPage>
);
