import { Action, List, ListPage, type RowOf, useApi, useToday } from '../../blocks/index.ts';

const columns = ['effective_date', 'current_salary', 'new_salary', 'status', 'proposed_by'] as const;

const decide = ({ merit_increase_id: id, status }: RowOf<'GET /hr/merit-increases'>) =>
  status === 'pending' && <Action of="POST /hr/merit-increases/{id}/decide" label="Decide" path={{ id }} size="md" />;

const Propose = (initial: { employee_id?: string }) => (
  <Action
    of="POST /hr/merit-increases"
    label="Propose increase"
    isPrimary={!initial.employee_id}
    initial={initial}
    fields={({ employee_id }) => ({ review_id: { picker: 'performance_review_id', query: { employee_id } } })}
  />
);

export const MeritIncreases = () => (
  <ListPage
    of="GET /hr/merit-increases"
    columns={['employee_id', ...columns]}
    filters={['status']}
    rowActions={decide}
    actions={<Propose />}
  />
);

export const PayOf = (query: { employee_id: string }) => (
  <>
    <List
      of="GET /hr/employees/{id}/salaries"
      title="Salary"
      columns={['effective_date', 'annual_salary']}
      empty="None on record"
      actions={<Action of="POST /hr/employees/{id}/salaries" label="Record salary" />}
    />
    <List
      of="GET /hr/merit-increases"
      title="Merit increases"
      query={query}
      columns={columns}
      rowActions={decide}
      empty="None"
      actions={<Propose {...query} />}
    />
  </>
);

export function FinalPaychecks() {
  const [{ data: calendar }, today] = [useApi('GET /hr/pay-calendar', {}), useToday()];
  return (
    <ListPage
      of="GET /hr/final-paychecks"
      columns={[
        'employee_id',
        { field: 'termination_date', label: 'Last day' },
        'due_date',
        'basis',
        'status',
        'paid_on',
      ]}
      filters={['status']}
      actions={calendar && <Action of="PUT /hr/pay-calendar" label="Edit pay calendar" record={calendar} />}
      rowActions={({ request_id: id, status }) =>
        status !== 'paid' && (
          <Action
            of="POST /hr/final-paychecks/{id}/pay"
            label="Mark paid"
            path={{ id }}
            initial={{ paid_on: today }}
            size="md"
          />
        )
      }
    />
  );
}
