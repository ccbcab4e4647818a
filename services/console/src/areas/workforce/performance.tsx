import { Action, List, Page } from '../../blocks/index.ts';

export const reviewColumns = [
  { field: 'review_period_end', label: 'Period to' },
  { field: 'overall_rating', label: 'Rating' },
  { field: 'reviewer_id', picker: 'user_id' },
  { field: 'summary', isWide: true },
] as const;
export const goalColumns = [{ field: 'title', isWide: true }, 'due_date', 'status'] as const;
export const planColumns = [
  'end_date',
  'status',
  { field: 'expectations', isWide: true },
  { field: 'final_assessment', isWide: true },
] as const;

export function PerformanceOf(query: { employee_id?: string }) {
  const who = query.employee_id ? [] : (['employee_id'] as const);
  return (
    <>
      <List
        of="GET /hr/reviews"
        title="Reviews"
        query={query}
        columns={[...who, ...reviewColumns]}
        empty="No reviews"
        actions={<Action of="POST /hr/reviews" label="Record review" initial={query} />}
      />
      <List
        of="GET /hr/performance-goals"
        title="Goals"
        query={query}
        columns={[...who, ...goalColumns]}
        empty="No goals"
        actions={<Action of="POST /hr/performance-goals" label="Set goal" initial={query} />}
        rowActions={({ performance_goal_id: id, status }) =>
          status === 'open' && (
            <Action of="POST /hr/performance-goals/{id}/close" label="Close goal" path={{ id }} size="md" />
          )
        }
      />
      <List
        of="GET /hr/improvement-plans"
        title="Improvement plans"
        query={query}
        columns={[...who, ...planColumns]}
        empty="No plans"
        actions={<Action of="POST /hr/improvement-plans" label="Begin plan" initial={query} />}
        rowActions={({ pip_id: id, status }) =>
          status === 'open' && (
            <Action of="POST /hr/improvement-plans/{id}/conclude" label="Conclude" path={{ id }}>
              If it was unsuccessful, a dismissal is proposed under Discipline.
            </Action>
          )
        }
      />
    </>
  );
}

export const Performance = () => (
  <Page>
    <PerformanceOf />
  </Page>
);
