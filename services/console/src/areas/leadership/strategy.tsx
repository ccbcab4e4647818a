import { Action, DetailPage, List, ListPage } from '../../blocks/index.ts';
import { rockColumns, rockLink, SetRock } from './goals.tsx';
import { owner, ownerField } from './people.ts';

const link = ({ strategic_goal_id }: { strategic_goal_id: string }) => `/lo/strategic-goals/${strategic_goal_id}`;
const standing = [owner, 'target_date', { field: 'rock_count', label: 'Rocks' }, 'rocks_achieved'] as const;

export const StrategicGoals = () => (
  <ListPage
    of="GET /lo/strategic-goals"
    columns={[{ field: 'title', isWide: true }, 'status', ...standing]}
    filters={['status']}
    link={link}
    actions={<Action of="POST /lo/strategic-goals" label="Set goal" isPrimary fields={ownerField} goTo={link} />}
  />
);

export const StrategicGoal = () => (
  <DetailPage
    of="GET /lo/strategic-goals/{id}"
    title={({ title }) => title}
    facts={[...standing, 'employee_goals_met', 'employee_goals_not_met', { field: 'description', isWide: true }]}
    actions={(goal) => (
      <>
        <Action of="PATCH /lo/strategic-goals/{id}" label="Edit" record={goal} fields={ownerField} />
        {goal.status === 'active' && <SetRock strategic_goal_id={goal.strategic_goal_id} />}
      </>
    )}
  >
    {({ strategic_goal_id }) => (
      <List
        of="GET /lo/goals"
        title="Rocks"
        query={{ strategic_goal_id }}
        columns={rockColumns}
        link={rockLink}
        empty="No rocks"
      />
    )}
  </DetailPage>
);

export const Alignments = () => (
  <ListPage
    of="GET /lo/alignments"
    description="Each completed performance review, beside the rocks that the employee owned in its period"
    columns={[
      'employee_id',
      { field: 'review_period_start', label: 'From' },
      { field: 'review_period_end', label: 'To' },
      'rocks_owned',
      'rocks_achieved',
    ]}
    filters={['employee_id']}
    empty="No review has been completed"
  />
);
