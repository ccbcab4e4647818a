import {
  about,
  addMinutes,
  idsIn,
  inUtc,
  invalid,
  knownMember,
  mention,
  nextNumber,
  refuse,
  type Work,
} from '@hearth/platform';
import { asset } from '../assets/asset.ts';
import type { Severity } from '../records.ts';
import { act, allowanceFor, watch } from './service-levels.ts';
import { type Comment, type categories, comment, created, logged, ticket } from './ticket.ts';

const MAX_DAYS_BACK = 30;

export interface Problem {
  readonly subject: string;
  readonly description?: string;
  readonly category: (typeof categories)[number];
  readonly priority?: Severity;
  readonly requester_id: string;
  readonly asset_id?: string;
  readonly reported_at?: string;
}

export async function checkActiveUser({ load }: Work, field: string, id: string): Promise<void> {
  if (!(await load(knownMember, id)).isActive) throw refuse('RECORD_INACTIVE', { field });
}

export async function openTicket(work: Work, { subject, description, ...problem }: Problem) {
  const { category, priority = 'medium', requester_id, asset_id } = problem;
  await checkActiveUser(work, 'requester_id', requester_id);
  if (asset_id) await work.load(asset, asset_id);
  const reported_at = inUtc(problem.reported_at ?? work.now);
  if (reported_at > work.now || reported_at < addMinutes(work.now, -MAX_DAYS_BACK * 24 * 60))
    throw invalid([{ field: 'reported_at', problem: `must be within the last ${MAX_DAYS_BACK} days` }]);

  const ticket_id = work.newId();
  const facts = { ticket_number: await nextNumber(work, 'TKT'), category, priority, requester_id };
  const allowance = await allowanceFor(work, priority);
  await mention(work, ticket_id, idsIn([requester_id, subject, description]));
  await work.append(
    ticket,
    ticket_id,
    logged({ ...facts, asset_id, reported_at, allowance }, about(ticket_id, { subject, description })),
    created({ ticket_id, ...facts }),
  );
  return watch(work, ticket_id);
}

export async function write(work: Work, id: string, given: Comment) {
  const outcome = await act(work, id, comment, given);
  await mention(work, id, idsIn(given.text));
  return outcome;
}
