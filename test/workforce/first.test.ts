import { eventually, newTenant } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { hireSomeone, inDays } from '../support/workforce.ts';

test('a termination revokes the sign-in, and a final paycheck falls due', async () => {
  const tenant = await newTenant();
  const [hr, staff] = await Promise.all([tenant.as('hr_manager'), tenant.as('staff')]);
  const id = await hireSomeone(hr, { user_id: staff.userId });
  const found = await hr.get('/hr/employees?department=Recovery Housing&status=active&search=wren');
  expect(found).toMatchObject({ employees: [{ employee_id: id, full_name: 'Wren Testerly' }], has_next_page: false });
  expect((await hr.get('/hr/positions')).total_count).toBe(1);
  await hr.post(`/hr/employees/${id}/terminate`, { termination_date: inDays(0), termination_type: 'voluntary' });
  await eventually(async () => expect((await staff.request('GET', '/pf/me')).status).toBe(401));
  expect((await hr.get('/hr/final-paychecks')).final_paychecks).toMatchObject([{ status: 'due' }]);
  expect((await hr.get('/hr/checklists?kind=offboarding')).checklists).toMatchObject([{ open_task_count: 4 }]);
});
