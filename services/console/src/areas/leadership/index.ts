import { Target } from 'lucide-react';
import { type Area, menuOf, picker, view } from '../../area.ts';
import { formatInstant } from '../../wording.ts';

const goals = () => import('./goals.tsx');
const strategy = () => import('./strategy.tsx');
const todos = () => import('./todos.tsx');
const issues = () => import('./issues.tsx');
const meetings = () => import('./meetings.tsx');
const scorecards = () => import('./scorecards.tsx');

const menu = menuOf('lo');
const rock = picker('GET /lo/goals', 'goal_id', ({ title }) => title);

export const area: Area = {
  label: 'Leadership',
  icon: Target,
  order: 77,
  pages: [
    ...menu(
      'Goals',
      ['goals', 'Rocks', 'lo.goals.view', view(goals, 'Rocks')],
      ['goals/:id', 'Rock Details', 'lo.goals.view', view(goals, 'Rock')],
      ['strategic-goals', 'Strategic Goals', 'lo.goals.view', view(strategy, 'StrategicGoals')],
      ['strategic-goals/:id', 'Goal Details', 'lo.goals.view', view(strategy, 'StrategicGoal')],
      ['alignments', 'Reviews and Rocks', 'lo.alignments.read', view(strategy, 'Alignments')],
    ),
    ...menu(
      'Each Week',
      ['my-work', 'My Work', 'lo.self.view', view(todos, 'MyWork')],
      ['scorecards', 'Scorecards', 'lo.scorecards.view', view(scorecards, 'Scorecards')],
      ['scorecards/:id', 'Scorecard', 'lo.scorecards.view', view(scorecards, 'Scorecard')],
      ['metrics/:id', 'Metric Details', 'lo.scorecards.view', view(scorecards, 'Metric')],
      ['meetings', 'Leadership Meetings', 'lo.meetings.view', view(meetings, 'Meetings')],
      ['meetings/:id', 'Meeting Details', 'lo.meetings.view', view(meetings, 'Meeting')],
      ['issues', 'Issues', 'lo.issues.view', view(issues, 'Issues')],
      ['issues/:id', 'Issue Details', 'lo.issues.view', view(issues, 'Issue')],
      ['todos', 'To-Dos', 'lo.todos.view', view(todos, 'Todos')],
    ),
  ],
  pickers: {
    rock_id: rock,
    organizational_goal_id: rock,
    strategic_goal_id: picker('GET /lo/strategic-goals', 'strategic_goal_id', ({ title }) => title),
    depends_on_action_id: picker('GET /lo/actions', 'action_id', ({ title }) => title),
    issue_id: picker('GET /lo/issues', 'issue_id', ({ title }) => title ?? 'Erased'),
    meeting_id: picker(
      'GET /lo/meetings',
      'meeting_id',
      (each) => `${each.title} (${formatInstant(each.scheduled_at)})`,
    ),
    scorecard_id: picker('GET /lo/scorecards', 'scorecard_id', ({ name }) => name),
    metric_id: picker('GET /lo/metrics', 'metric_id', ({ name }) => name),
  },
};
