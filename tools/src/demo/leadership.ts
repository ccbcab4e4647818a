import type { DemoApi } from './api.ts';

/** Posts below `/lo` once per key, and resolves to one field of the answer. */
const add = async (api: DemoApi, key: string, path: string, body: unknown, field = '') =>
  (await api.create<Record<string, string>>(`lo ${key}`, `/lo${path}`, body))[field] ?? '';

async function loadGoals(api: DemoApi, site_id: string): Promise<void> {
  const [owner_user_id, manager] = [api.client.userId, api.as('house_manager').client.userId];
  const aim = { title: 'Sixty beds in three years', target_date: api.daysAgo(-1000), owner_user_id };
  const strategic_goal_id = await add(api, 'aim', '/strategic-goals', aim, 'strategic_goal_id');
  const set = (title: string, daysLeft: number, more: object) => {
    const due_date = api.daysAgo(-daysLeft);
    const when = {
      due_date,
      fiscal_year: Number(due_date.slice(0, 4)),
      quarter: `Q${Math.ceil(Number(due_date.slice(5, 7)) / 3)}`,
    };
    return add(api, title, '/goals', { title, owner_user_id, strategic_goal_id, ...when, ...more }, 'goal_id');
  };
  const [goal_id, earlier] = await Promise.all([
    set('Open a house for women', 60, {
      description: 'Eight beds, within a bus ride of the clinic.',
      success_measure: 'The first resident has moved in',
      budget: 24_000,
    }),
    set('Answer every enquiry within a day', -40, { site_id }),
  ]);
  const step = (title: string, assigned_user_id: string, daysLeft: number, ...depends_on_action_ids: string[]) =>
    add(
      api,
      title,
      '/actions',
      { goal_id, title, assigned_user_id, due_date: api.daysAgo(-daysLeft), depends_on_action_ids },
      'action_id',
    );
  const found = await step('Find a property', manager, 0);
  const lease = await step('Sign the lease', owner_user_id, 14, found);
  await Promise.all([
    step('Furnish the rooms', manager, 45, lease),
    add(api, 'found', `/actions/${found}/move`, { status: 'complete', actual_hours: 22 }),
    add(api, 'achieved', `/goals/${earlier}/complete`, { is_achieved: true }),
  ]);
}

async function loadMeeting(api: DemoApi): Promise<void> {
  const attendee_user_ids = [api, api.as('leadership'), api.as('finance')].map(({ client }) => client.userId);
  const booking = { title: 'Weekly leadership meeting', meeting_type: 'weekly', attendee_user_ids };
  const [meeting_id, issue_id] = await Promise.all([
    add(api, 'meeting', '/meetings', { ...booking, scheduled_at: `${api.daysAgo(0)}T16:00:00Z` }, 'meeting_id'),
    add(api, 'issue', '/issues', { title: 'Weekend shifts are hard to fill', priority: 'high' }, 'issue_id'),
  ]);
  await add(api, 'todo', '/todos', {
    title: 'Cost a weekend premium',
    assigned_user_id: api.client.userId,
    meeting_id,
    issue_id,
  });
}

async function loadScorecard(api: DemoApi): Promise<void> {
  const scorecard_id = await add(
    api,
    'scorecard',
    '/scorecards',
    { name: 'Leadership team', period: 'week' },
    'scorecard_id',
  );
  const addMetric = (name: string, direction: string, target: number, feed?: object) =>
    add(
      api,
      name,
      '/metrics',
      { scorecard_id, name, direction, target, feed, owner_user_id: api.client.userId },
      'metric_id',
    );
  const [tours, gaps] = await Promise.all([
    addMetric('Tours given', 'at_least', 4),
    addMetric('Shifts unfilled', 'at_most', 2),
    addMetric('Admissions', 'at_least', 1, { event: 'rh_resident_admitted' }),
  ]);
  const enter = (id: string, values: number[]) =>
    values.map((value, weeks) =>
      add(api, `${id} ${weeks}`, `/metrics/${id}/figures`, { value, date: api.daysAgo(7 * weeks) }),
    );
  await Promise.all([...enter(tours, [5, 4, 6, 5]), ...enter(gaps, [1, 3, 2, 0])]);
}

export async function loadLeadership(api: DemoApi, site_id: string): Promise<void> {
  await Promise.all([loadGoals(api, site_id), loadMeeting(api), loadScorecard(api)]);
}
