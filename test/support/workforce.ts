import { addDays } from '@hearth/platform';
import type { ApiClient } from '@hearth/platform/runtime';
import { eventually, type TestTenant } from '@hearth/platform/testing';
import { expect } from 'vitest';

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

/** Checks that wait on one organization. */
export const watching = ({ admin, published }: TestTenant) => ({
  becomes: (path: string, fields: object) =>
    eventually(async () => {
      const record = await admin.get(path);
      expect(record).toMatchObject(fields);
      return record;
    }),
  expectPublished: (event: string, ...payloads: object[]) =>
    eventually(async () => expect(await published(event)).toMatchObject(payloads)),
  /** The values of one field down a list, in alphabetical order. */
  expectListed: (path: string, field: string, ...values: string[]) =>
    eventually(async () => {
      const [rows = []] = Object.values(await admin.get<Record<string, Record<string, string>[]>>(path));
      expect(rows.map((row) => String(row[field])).sort((a, b) => a.localeCompare(b))).toEqual(values);
    }),
});

export const expectTold = (api: Pick<ApiClient, 'get'>, title: string) =>
  eventually(async () => expect(JSON.stringify(await api.get('/pf/notifications'))).toContain(title));
