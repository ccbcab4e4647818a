import { grantDrawdownReceived } from '@hearth/contracts';
import { aggregate, internal, published, type Work, wrongStatus } from '@hearth/platform';
import { bankAccountId, pair, postFor } from '../ledger/posting.ts';
import { pastDate, todayOf } from '../records/guards.ts';
import { draw, drawn, project } from './project.ts';

interface Requested {
  readonly project_id: string;
  readonly fund_id?: string;
  readonly amount_cents: number;
  readonly request_date: string;
}

export interface Drawdown extends Requested {
  readonly drawdown_id: string;
  readonly received_date?: string;
  readonly status: 'requested' | 'received' | 'cancelled';
}

const requested = internal('fa_drawdown_requested').of<Requested>();
const deposited = internal('fa_drawdown_deposited').of<{ received_date: string }>();
const received = published(grantDrawdownReceived);
const cancelled = internal('fa_drawdown_cancelled').of<object>();

export const drawdown = aggregate<Drawdown>('drawdown', { notFound: 'DRAWDOWN_NOT_FOUND' })
  .startsWith(requested, ({ streamId, data }) => ({ drawdown_id: streamId, ...data, status: 'requested' }))
  .on(deposited, (state, { data }) => ({ ...state, ...data, status: 'received' }))
  .on(received)
  .on(cancelled, (state) => ({ ...state, status: 'cancelled' }));

/** A grant's revenue is earned when it is drawn, as it repays what has been spent. */
export async function requestDrawdown(
  work: Work,
  given: { project_id: string; amount_cents: number; request_date?: string },
) {
  const { project_id, amount_cents } = given;
  const { fund_id, start_date } = (await work.execute(project, project_id, draw, amount_cents)).state;
  const [id, date] = [work.newId(), await pastDate(work, 'request_date', given.request_date, start_date)];
  const outcome = await work.append(drawdown, id, requested({ project_id, fund_id, amount_cents, request_date: date }));
  const lines = pair(amount_cents, 'grants_receivable', 'grant_revenue', outcome.state);
  await postFor(work, outcome, { date, source: 'grants', documentId: id, lines });
  return outcome.state;
}

async function outstanding({ load }: Work, id: string): Promise<Drawdown> {
  const state = await load(drawdown, id);
  if (state.status !== 'requested') throw wrongStatus(state);
  return state;
}

export async function receiveDrawdown(
  work: Work,
  id: string,
  given: { received_date?: string; bank_account_id?: string },
) {
  const { project_id, amount_cents, request_date } = await outstanding(work, id);
  const date = await pastDate(work, 'received_date', given.received_date, request_date);
  const bank = { account_id: await bankAccountId(work, given.bank_account_id) };
  const arrival = received({ project_id, drawdown_id: id, drawdown_amount: amount_cents, received_at: work.now });
  const outcome = await work.append(drawdown, id, deposited({ received_date: date }), arrival);
  const lines = pair(amount_cents, bank, 'grants_receivable', outcome.state);
  await postFor(work, outcome, { date, source: 'grants', documentId: id, lines });
  return outcome.state;
}

export async function cancelDrawdown(work: Work, id: string) {
  const { project_id, amount_cents } = await outstanding(work, id);
  await work.append(project, project_id, drawn({ cents: -amount_cents }));
  const outcome = await work.append(drawdown, id, cancelled({}));
  const lines = pair(amount_cents, 'grant_revenue', 'grants_receivable', outcome.state);
  await postFor(work, outcome, { date: await todayOf(work), source: 'grants', documentId: id, lines });
  return outcome.state;
}
