import { addDays } from '@hearth/platform';
import type { ApiClient } from '@hearth/platform/runtime';

/** In UTC, as a test's organization is. */
export const inDays = (days: number) => addDays(new Date().toISOString().slice(0, 10), days);

/** Hires someone from today, into a new position unless one is named. With a `user_id`, that is also the answer. */
export async function hireSomeone(
  api: Pick<ApiClient, 'post'>,
  details: { position_id?: string } = {},
): Promise<string> {
  const post = { title: 'Peer Mentor', department: 'Recovery Housing' };
  const position_id =
    details.position_id ?? (await api.post<{ position_id: string }>('/hr/positions', post)).position_id;
  const person = { first_name: 'Wren', last_name: 'Testerly', hire_date: inDays(0), position_id, ...details };
  return (await api.post<{ employee_id: string }>('/hr/employees', person)).employee_id;
}
