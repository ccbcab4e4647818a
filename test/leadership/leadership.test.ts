import { eventually, newTenant } from '@hearth/platform/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { hireSomeone, inDays } from '../support/workforce.ts';

let tenant, admin, lead, staff;

beforeAll(async () => {
  tenant = await newTenant();
  ({ admin } = tenant);
  [lead, staff] = await Promise.all([tenant.as('leadership'), tenant.as('staff')]);
});

const codeOf = async (answer) => (await answer.catch((error) => error)).code;
const becomes = (path, fields) => eventually(async () => expect(await admin.get(path)).toMatchObject(fields));
const expectPublished = (event, ...payloads) =>
  eventually(async () => expect(await tenant.published(event)).toEqual(payloads));
const expectTold = (api, title) =>
  eventually(async () =>
    expect((await api.get('/pf/notifications')).notifications.map((each) => each.title)).toContain(title),
  );

describe.concurrent('leadership', () => {
  test('a rock is achieved through its actions, and finance and housing follow it', async () => {
    const owner_user_id = lead.userId;
    const [{ strategic_goal_id }, { site_id }] = await Promise.all([
      lead.post('/lo/strategic-goals', { title: 'Grow', target_date: inDays(900), owner_user_id }),
      admin.post('/pf/sites', { name: 'North', time_zone: 'UTC' }),
    ]);
    const plan = { fiscal_year: 2027, quarter: 'Q1', due_date: inDays(60), owner_user_id, strategic_goal_id, site_id };
    const set = async (title, budget) => (await lead.post('/lo/goals', { title, budget, ...plan })).goal_id;
    const [goal_id, missed] = [await set('Open a house', 5000.25), await set('Hire a cook', 100)];
    await becomes('/fa/goal-budgets?fiscal_year=2027', { open_total: 5100.25 });

    const add = async (title, more) =>
      (await lead.post('/lo/actions', { goal_id, title, assigned_user_id: lead.userId, ...more })).action_id;
    const [lease, permit] = await Promise.all([add('Sign the lease'), add('Get the permit')]);
    const wait = (id, on) => lead.request('PATCH', `/lo/actions/${id}`, { depends_on_action_ids: [on] });
    const race = await Promise.all([wait(lease, permit), wait(permit, lease)]);
    expect(race.map(({ body }) => body.status ?? body.error.code).sort()).toEqual(['DEPENDENCY_CYCLE', 'blocked']);
    const [first, second] = race[0].status === 200 ? [permit, lease] : [lease, permit];
    const last = await add('Furnish', { assigned_user_id: staff.userId, depends_on_action_ids: [first, second] });

    const done = { status: 'complete' };
    const complete = (id, is_achieved) => lead.post(`/lo/goals/${id}/complete`, { is_achieved });
    const refused = [
      staff.post(`/lo/my-actions/${last}/move`, done),
      staff.post(`/lo/my-actions/${first}/move`, done),
      complete(goal_id, true),
    ];
    expect(await Promise.all(refused.map(codeOf))).toEqual([
      'ACTION_BLOCKED',
      'GOAL_ACTION_NOT_FOUND',
      'ACTIONS_INCOMPLETE',
    ]);
    for (const id of [first, second]) await lead.post(`/lo/actions/${id}/move`, done);
    expect((await lead.get(`/lo/goals/${goal_id}`)).progress_percentage).toBe(66.67);
    await expectTold(staff, 'An action of yours can start');
    expect((await staff.get('/lo/my-actions')).actions).toMatchObject([{ action_id: last, status: 'not_started' }]);
    await staff.post(`/lo/my-actions/${last}/move`, { ...done, actual_hours: 2.5 });

    await lead.call('PATCH', `/lo/goals/${missed}`, { status: 'off_track', reported_percentage: 40 });
    await Promise.all([complete(goal_id, true), complete(missed, false)]);
    await expectPublished('rock_completed', {
      rock_id: goal_id,
      completed_date: inDays(0),
      owner_id: owner_user_id,
      strategic_goal_id,
    });
    expect(await lead.get(`/lo/strategic-goals/${strategic_goal_id}`)).toMatchObject({
      rock_count: 2,
      rocks_achieved: 1,
    });
    await becomes('/fa/goal-budgets', { open_total: 0, goal_budgets: [{ status: 'closed' }, { status: 'achieved' }] });
    await becomes(`/rh/reports/goals?site_id=${site_id}`, {
      rows: [{ quarter: '2027-Q1', goals: 2, average_progress: 70 }],
    });
  });

  test("an employee's own goal counts toward a rock, and their review is set beside the rocks that they owned", async () => {
    const { userId: employee_id } = await tenant.as('staff');
    await hireSomeone(admin, { user_id: employee_id });
    const rock = { title: 'Train mentors', fiscal_year: 2025, quarter: 'Q4', owner_user_id: employee_id };
    const [{ goal_id: organizational_goal_id }] = await Promise.all(
      [-10, 10].map((days) => lead.post('/lo/goals', { ...rock, due_date: inDays(days) })),
    );
    const own = { employee_id, title: 'Run two classes', due_date: inDays(0), organizational_goal_id };
    const { performance_goal_id: goal_id } = await admin.post('/hr/performance-goals', own);
    await admin.post(`/hr/performance-goals/${goal_id}/close`, { status: 'completed' });
    await becomes(`/lo/goals/${organizational_goal_id}`, { employee_goals_met: 1, employee_goals_not_met: 0 });
    const period = { employee_id, review_period_start: inDays(-90), review_period_end: inDays(0) };
    const { review_id } = await admin.post('/hr/reviews', { ...period, overall_rating: 'meets_expectations' });
    await eventually(async () =>
      expect((await lead.get('/lo/alignments')).alignments).toEqual([
        { review_id, ...period, rocks_owned: 1, rocks_achieved: 0 },
      ]),
    );
  });

  test('a meeting solves an issue and leaves a to-do, and a late one is chased', async () => {
    const booking = { title: 'Weekly', meeting_type: 'weekly', attendee_user_ids: [lead.userId] };
    const { meeting_id } = await lead.post('/lo/meetings', { ...booking, scheduled_at: `${inDays(2)}T09:00:00Z` });
    const meeting = `/lo/meetings/${meeting_id}`;
    expect(await codeOf(lead.post(`${meeting}/complete`, {}))).toBe('MEETING_NOT_BEGUN');
    await lead.call('PATCH', meeting, { scheduled_at: `${inDays(0)}T00:00:00Z` });
    const { issue_id } = await lead.post('/lo/issues', { title: 'Slow intake' });
    await lead.post(`/lo/issues/${issue_id}/resolve`, { resolution: 'One form', meeting_id });
    const give = (more) => lead.post('/lo/todos', { title: 'Draft it', assigned_user_id: staff.userId, ...more });
    const { todo_id, due_date } = await give({ meeting_id, issue_id });
    expect(due_date).toBe(inDays(7));
    await expectPublished('action_item_created', { action_item_id: todo_id, meeting_id, assigned_to: staff.userId });
    expect(await lead.post(`${meeting}/complete`, { rating: 9, notes: 'Brisk' })).toMatchObject({
      status: 'completed',
      rating: 9,
    });

    const late = await give({ due_date: inDays(-3) });
    await expectPublished('todo_overdue', {
      todo_id: late.todo_id,
      assigned_to: staff.userId,
      due_date: inDays(-3),
      days_overdue: 3,
    });
    expect(await codeOf(lead.post(`/lo/my-todos/${todo_id}/complete`, undefined))).toBe('TODO_NOT_FOUND');
    await staff.post(`/lo/my-todos/${todo_id}/complete`, undefined);
    expect((await staff.get('/lo/my-todos')).todos).toMatchObject([{ todo_id: late.todo_id, status: 'overdue' }]);
  });

  test("a scorecard takes figures by hand and from another core's events, and a breach becomes an issue", async () => {
    const { scorecard_id } = await lead.post('/lo/scorecards', { name: 'Monthly', period: 'month' });
    const common = { scorecard_id, owner_user_id: lead.userId, direction: 'at_most', target: 0.3 };
    const feed = {
      event: 'donation_received',
      sum_field: 'amount',
      where_field: 'payment_method',
      where_value: 'cash',
    };
    const add = (api, name, more) => api.post('/lo/metrics', { ...common, name, ...more });
    expect(await codeOf(add(lead, 'Cash', { feed }))).toBe('ACCESS_DENIED');
    expect(await codeOf(add(admin, 'Cash', { feed: { ...feed, sum_field: 'currency' } }))).toBe('VALIDATION_FAILED');
    const { metric_id } = await add(admin, 'Cash', { feed });
    expect(await codeOf(lead.post(`/lo/metrics/${metric_id}/figures`, { value: 1 }))).toBe('METRIC_IS_FED');

    const gift = (amount, payment_method) =>
      admin.post('/ce/donations', { donation_date: inDays(0), amount, payment_method });
    const [figures, period_start] = [`/lo/scorecards/${scorecard_id}/figures`, `${inDays(0).slice(0, 8)}01`];
    await Promise.all([gift(50, 'check'), gift(0.1, 'cash'), gift(0.2, 'cash')]);
    await becomes(figures, { figures: [{ metric_id, period_start, value: 0.3, is_off_target: false }] });
    await Promise.all([gift(1, 'cash'), gift(1, 'cash')]);
    await becomes(figures, { figures: [{ value: 2.3, is_off_target: true }] });
    await expectPublished('metric_threshold_breached', {
      scorecard_id,
      metric_id,
      period_start,
      owner_id: lead.userId,
    });
    expect((await lead.get('/lo/issues?search=Cash')).issues).toMatchObject([{ metric_id, status: 'open' }]);

    const typed = await add(lead, 'Tours', { direction: 'at_least', target: 4 });
    expect(await lead.post(`/lo/metrics/${typed.metric_id}/figures`, { value: 4 })).toEqual({
      period_start,
      value: 4,
      is_off_target: false,
    });
    await expectPublished('scorecard_updated', { scorecard_id });
  });
});
