import { Action, List, ListPage, Page, type RowOf } from '../../blocks/index.ts';
import { assignee, assigneeField } from './people.ts';

interface Source {
  readonly rock_id?: string;
  readonly issue_id?: string;
  readonly meeting_id?: string;
}

const title = { field: 'title', isWide: true } as const;
const columns = [title, assignee, 'due_date', 'status'] as const;

const AddTodo = (source: Source) => (
  <Action of="POST /lo/todos" label="Add to-do" isPrimary initial={source} fields={assigneeField} />
);

function stepsFor({ todo_id: id, is_open }: RowOf<'GET /lo/todos'>) {
  const on = { path: { id }, size: 'md' } as const;
  return (
    is_open && (
      <>
        <Action of="POST /lo/todos/{id}/complete" label="Mark done" {...on} />
        <Action of="POST /lo/todos/{id}/postpone" label="Postpone" {...on} />
        <Action of="POST /lo/todos/{id}/drop" label="Drop" isDanger {...on} />
      </>
    )
  );
}

export const Todos = () => (
  <ListPage
    of="GET /lo/todos"
    columns={columns}
    filters={['status', 'assigned_user_id']}
    rowActions={stepsFor}
    actions={<AddTodo />}
  />
);

export const TodosOf = (source: Source) => (
  <List
    of="GET /lo/todos"
    title="To-dos"
    query={source}
    columns={columns}
    rowActions={stepsFor}
    actions={<AddTodo {...source} />}
    empty="No to-dos"
  />
);

export const OverdueTodos = () => (
  <List
    of="GET /lo/todos"
    title="Overdue to-dos"
    query={{ status: 'overdue' }}
    columns={columns}
    rowActions={stepsFor}
    empty="None is overdue"
  />
);

export const MyWork = () => (
  <Page>
    <List
      of="GET /lo/my-todos"
      title="To-dos"
      columns={[title, 'assigned_by', 'due_date', 'status']}
      rowActions={({ todo_id: id }) => (
        <Action of="POST /lo/my-todos/{id}/complete" label="Mark done" path={{ id }} size="md" />
      )}
      empty="You have no to-dos"
    />
    <List
      of="GET /lo/my-actions"
      title="Actions"
      columns={[title, { field: 'goal_id', label: 'Rock', picker: 'rock_id' }, 'due_date', 'status']}
      rowActions={({ action_id: id, status }) =>
        status !== 'blocked' && (
          <Action of="POST /lo/my-actions/{id}/move" label="Change status" path={{ id }} size="md" />
        )
      }
      empty="You have no actions"
    />
  </Page>
);
