import { findEvent, isSelected, type OpenedEvent, readAs, toCents, valueAt } from '@hearth/contracts';
import { aggregate, derivedId, Fault, idsIn, internal, mention, refuse, type Work } from '@hearth/platform';
import { activeAmong, holdersOf } from '../people.ts';
import type { People } from '../shapes.ts';
import { type Db, timer } from '../toolkit.ts';
import { chain, chainStart, chainStartId } from './chain.ts';
import { abandon, type Candidate, escalate, openNextStep } from './decisions.ts';
import { drafted, type Request, request, standingOf, submitted, type Terms } from './request.ts';

async function candidatesOf(work: Work<Db>, { roles = [], user_ids = [] }: People, siteId?: string) {
  const [byRole, byName] = await Promise.all([holdersOf(work, roles, siteId), activeAmong(work, user_ids)]);
  return [
    ...byRole.map((user_id): Candidate => ({ user_id, through: 'role' })),
    ...byName.map((user_id): Candidate => ({ user_id, through: 'name' })),
  ];
}

export const escalateOverdue = timer<{ requestId: string; stepNumber: number }>(
  'escalate_overdue_approval',
  async ({ requestId, stepNumber }, work) => {
    const state = await work.load(request, requestId);
    if (state.status !== 'pending' || state.opened.length !== stepNumber) return;
    const to = standingOf(state).step?.escalate_to ?? { roles: ['org_admin'] };
    const userIds = (await candidatesOf(work, to, state.siteId)).map(({ user_id }) => user_id);
    await work.execute(request, requestId, escalate, { reason: 'timeout', userIds });
  },
);

/** Opens the next step, if the one before it has all that it needs. */
export async function proceed(work: Work<Db>, outcome: { readonly state: Request; readonly version: number }) {
  const { status, steps, opened, request_id: requestId, siteId } = outcome.state;
  const step = steps[opened.length];
  if (status !== 'pending' || !step || standingOf(outcome.state).missing > 0) return outcome;
  if (step.timeout_hours) {
    const dueAt = new Date(Date.parse(work.now) + step.timeout_hours * 3_600_000).toISOString();
    work.schedule(escalateOverdue, { requestId, stepNumber: opened.length + 1 }, dueAt);
  }
  return work.execute(request, requestId, openNextStep, await candidatesOf(work, step.approvers, siteId));
}

export async function submitRequest(
  work: Work<Db>,
  terms: Omit<Terms, 'steps'>,
  title: string,
  aboutIds: string[] = [],
) {
  const { siteId: _, amountCents, ...payload } = terms;
  const { definition } = await work.load(chain, terms.chain_id);
  if (definition.is_active === false) throw refuse('APPROVAL_CHAIN_INACTIVE');
  // An amount that is not known may be any size, and a credit is as large as a debit.
  const size = Math.abs(amountCents ?? Number.POSITIVE_INFINITY);
  const steps = definition.steps.filter(({ min_amount = 0 }) => size >= toCents(min_amount));
  const id = terms.request_id;
  await mention(work, id, [...new Set([terms.source_id, ...idsIn(title), ...aboutIds])]);
  const personal = { subjectId: id, details: { title } };
  return proceed(work, await work.append(request, id, drafted({ ...terms, steps }, personal), submitted(payload)));
}

const sourceSubmitted = internal('fw_approval_source_submitted').of<{ requestId: string }>();

/** The latest request about one record of another core. */
export const approvalSource = aggregate<{ requestId: string }>('approval_source').startsWith(
  sourceSubmitted,
  ({ data }) => data,
);

export async function startChainOn(event: OpenedEvent, work: Work<Db>): Promise<void> {
  const { chainId, since = '' } = (await work.find(chainStart, chainStartId(event.event))) ?? {};
  if (!chainId || event.metadata.timestamp < since) return;
  const contract = findEvent(event.event);
  if (!contract) throw new Fault(`A chain waits for ${event.event}, which this version does not know`);
  const { payload } = readAs(contract, event);
  const { definition, authorId } = await work.load(chain, chainId);
  const { starts_on } = definition;
  const requestId = derivedId('approval', event.event_id);
  if (!starts_on || !isSelected(starts_on.event, event.event, payload) || (await work.find(request, requestId))) return;

  const sourceId = String(valueAt(payload, starts_on.source_id_field));
  const amount = starts_on.amount_field && valueAt(payload, starts_on.amount_field);
  // A record that is submitted again may have changed, so what was asked of its earlier self must not approve it.
  const sourceStream = derivedId(event.event, sourceId);
  const earlier = await work.find(approvalSource, sourceStream);
  if (earlier) await work.execute(request, earlier.requestId, abandon, undefined);
  await work.append(approvalSource, sourceStream, sourceSubmitted({ requestId }));
  const terms = {
    request_id: requestId,
    chain_id: chainId,
    submitted_by: event.metadata.user_id ?? idsIn(valueAt(payload, 'submitted_by'))[0] ?? authorId,
    source_type: 'entity' as const,
    source_id: sourceId,
    priority: 'normal' as const,
    siteId: event.metadata.site_id,
    amountCents: typeof amount === 'number' ? amount : undefined,
  };
  await submitRequest(work, terms, definition.name, idsIn(payload));
}
