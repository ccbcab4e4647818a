import {
  type EventMetadata,
  hrEmployeeCreated,
  hrEmployeePositionChanged,
  hrEmployeeTerminated,
} from '@hearth/contracts';
import type { Feature, Work } from '@hearth/platform';
import { assignPolicies } from '../policies/acknowledgment.ts';
import { react, stateView, timer } from '../toolkit.ts';
import { assignCourses } from '../training/enrolling.ts';
import { assignDuties, assignToEveryone, changed, joined, type StaffMember, staffMember } from './member.ts';

const assign = timer<{ employeeId: string }>(assignDuties.name, async ({ employeeId }, work) => {
  // It appends, so that two runs for one employee, or one and their termination, take turns.
  const { state } = await work.append(staffMember, employeeId, changed({}));
  await assignPolicies(work, state);
  await assignCourses(work, state);
});

const assignAll = timer<object>(assignToEveryone.name, async (_, { query, schedule }) => {
  for (const { employee_id } of await query('staff', (db) => db.staff.findMany({ where: { is_employed: true } })))
    schedule(assignDuties, { employeeId: employee_id });
});

async function learn(work: Work, employeeId: string, { stream_version }: EventMetadata, news: Partial<StaffMember>) {
  if ((await work.load(staffMember, employeeId)).sourceVersion >= stream_version) return;
  await work.append(staffMember, employeeId, changed({ ...news, sourceVersion: stream_version }));
  work.schedule(assignDuties, { employeeId });
}

export const staffReactions = [
  react(hrEmployeeCreated, async ({ payload: { employee_id, hire_date, is_clinical }, metadata }, work) => {
    const news = { employee_id, hire_date, is_clinical, is_employed: true };
    await work.start(
      staffMember,
      employee_id,
      (existing) => (existing ? [] : [joined({ ...news, sourceVersion: 0 })]),
      undefined,
    );
    await learn(work, employee_id, metadata, news);
  }),
  react(hrEmployeePositionChanged, ({ payload: { employee_id, is_clinical }, metadata }, work) =>
    learn(work, employee_id, metadata, { is_clinical }),
  ),
  react(hrEmployeeTerminated, ({ payload, metadata }, work) =>
    learn(work, payload.employee_id, metadata, { is_employed: false }),
  ),
];

export const staff: Feature = {
  aggregates: [staffMember],
  views: [stateView('staff', staffMember, (state) => [state])],
  jobs: [assign, assignAll],
};
