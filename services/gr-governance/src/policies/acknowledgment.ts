import { grPolicyAssigned, policyAcknowledged } from '@hearth/contracts';
import {
  addDays,
  aggregate,
  type Decision,
  derivedId,
  type EventOf,
  internal,
  moduleSetting,
  published,
  type Row,
  refuse,
  settingOf,
  todayAt,
  type Work,
  wrongStatus,
} from '@hearth/platform';
import type { acknowledgmentsModel } from '../../prisma/generated/models.ts';
import { isIn, latestOf, type StaffMember } from '../staff/member.ts';
import type { Db } from '../toolkit.ts';
import { type Policy, policy } from './policy.ts';

export const acknowledgmentStatuses = ['pending', 'acknowledged', 'withdrawn'] as const;

export const readingDays = moduleSetting({
  key: 'gr.policy_reading_days',
  description: 'Days that an employee has to acknowledge a policy',
  default: 14,
  minimum: 1,
  maximum: 365,
});

export type Acknowledgment = Row<acknowledgmentsModel>;
type Request = Omit<Acknowledgment, 'status' | 'acknowledged_at'>;

export const requested = internal('gr_acknowledgment_requested').of<Request>();
export const assigned = published(grPolicyAssigned);
export const acknowledged = published(policyAcknowledged);
export const withdrawn = internal('gr_acknowledgment_withdrawn').of<object>();

export const acknowledgment = aggregate<Acknowledgment>('acknowledgment', { notFound: 'ACKNOWLEDGMENT_NOT_FOUND' })
  .startsWith(requested, ({ data }) => ({ ...data, status: 'pending' }))
  .on(assigned)
  .on(acknowledged, (state, { data }) => ({ ...state, status: 'acknowledged', acknowledged_at: data.acknowledged_at }))
  .on(withdrawn, (state) => ({ ...state, status: 'withdrawn' }));

type AcknowledgmentDecision = Decision<EventOf<typeof acknowledgment>>;

export function request(existing: Acknowledgment | undefined, asked: Request): AcknowledgmentDecision {
  const { policy_version: _version, ...told } = asked;
  return existing && existing.status !== 'withdrawn' ? [] : [requested(asked), assigned(told)];
}

export function acknowledge(
  state: Acknowledgment,
  { by, inForce }: { by: string; inForce: Policy },
  acknowledged_at: string,
): AcknowledgmentDecision {
  const { acknowledgment_id, policy_id, employee_id, policy_version } = state;
  if (employee_id !== by) return refuse('ACKNOWLEDGMENT_NOT_FOUND');
  if (state.status === 'acknowledged') return [];
  if (inForce.status !== 'approved' || inForce.policy_version !== policy_version) return refuse('POLICY_SUPERSEDED');
  if (state.status !== 'pending') return wrongStatus(state);
  return [
    acknowledged({
      acknowledgment_id,
      policy_id,
      employee_id,
      acknowledged_at,
      policy_version: String(policy_version),
    }),
  ];
}

const withdraw = ({ status }: Acknowledgment): AcknowledgmentDecision => (status === 'pending' ? [withdrawn({})] : []);

/** Asks for each version in force that is meant for this employee, and withdraws any other that is pending. */
export async function assignPolicies(work: Work<Db>, member: StaffMember): Promise<void> {
  const { employee_id, hire_date } = member;
  const [today, days] = [await todayAt(work, undefined), await settingOf(work, readingDays)];
  const rows = await work.query('policies', (db) =>
    db.policies.findMany({ where: { status: 'approved' }, select: { policy_id: true } }),
  );
  const pending = await work.query(`pending of ${employee_id}`, (db) =>
    db.acknowledgments.findMany({ where: { employee_id, status: 'pending' } }),
  );
  const stale = new Set(pending.map(({ acknowledgment_id }) => acknowledgment_id));
  for (const state of await Promise.all(rows.map(({ policy_id }) => work.load(policy, policy_id)))) {
    const { policy_id, policy_version } = state;
    const acknowledgment_id = derivedId(policy_id, policy_version, employee_id);
    const due_date = addDays(latestOf(today, hire_date, state.effective_date), days);
    if (state.status !== 'approved' || !isIn(state.audience, member)) continue;
    await work.start(acknowledgment, acknowledgment_id, request, {
      acknowledgment_id,
      policy_id,
      policy_version,
      employee_id,
      due_date,
    });
    stale.delete(acknowledgment_id);
  }
  for (const id of stale) await work.execute(acknowledgment, id, withdraw, undefined);
}
