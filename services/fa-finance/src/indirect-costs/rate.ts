import { idcAllocated, idcRateCalculated, prorate } from '@hearth/contracts';
import { aggregate, derivedId, internal, published, type Work } from '@hearth/platform';
import { postFor } from '../ledger/posting.ts';
import { project } from '../projects/project.ts';
import { apportion, sumOf } from '../records/arithmetic.ts';

export interface Pool {
  readonly pool_id: string;
  readonly name: string;
  readonly account_ids: readonly string[];
}

export const poolOpened = internal('fa_cost_pool_opened').of<Omit<Pool, 'pool_id'>>();

export const pool = aggregate<Pool>('cost_pool', { notFound: 'COST_POOL_NOT_FOUND' }).startsWith(
  poolOpened,
  ({ streamId, data }) => ({
    pool_id: streamId,
    ...data,
  }),
);

export interface Rate {
  readonly rate_id: string;
  readonly pool_id: string;
  readonly fiscal_year: number;
  /** Of each dollar of direct costs, to six decimals. */
  readonly idc_rate: number;
  readonly basis: 'actual' | 'negotiated';
  readonly pool_costs_cents: number;
  readonly direct_costs_cents: number;
}

export const rateSet = internal('fa_cost_rate_set').of<Rate>();
export const calculated = published(idcRateCalculated);

export const rate = aggregate<Rate>('cost_rate', { notFound: 'COST_RATE_NOT_FOUND' })
  .startsWith(rateSet, ({ data }) => data)
  .on(calculated);

const MILLION = 1_000_000;

export const rateOf = (poolCents: number, directCents: number) => prorate(poolCents, MILLION, directCents) / MILLION;

export interface DirectCost {
  readonly project_id: string;
  readonly cents: number;
}

/** The rate is applied to the total, which is then shared out, so that the shares add up to it exactly. */
export function sharesOf(idcRate: number, costs: readonly DirectCost[]): Map<string, number> {
  const weights = costs.map(({ cents }) => Math.max(0, cents));
  const total = prorate(
    sumOf(weights, (cents) => cents),
    Math.round(idcRate * MILLION),
    MILLION,
  );
  const shares = apportion(total, weights);
  return new Map(costs.map(({ project_id }, index) => [project_id, shares[index] ?? 0]));
}

const allocated = published(idcAllocated);

/** What one pool has charged one project for one period. */
export const allocation = aggregate<number>('cost_allocation').startsWith(
  allocated,
  ({ data }, cents = 0) => cents + data.allocated_idc,
);

interface Allocate {
  readonly periodId: string;
  readonly date: string;
  /** Of every project, as the shares depend on them all. */
  readonly costs: readonly DirectCost[];
  readonly projectIds?: readonly string[];
}

/** Posts the difference between each share and what has been charged, so a second run posts only what has changed. */
export async function allocate(
  work: Work,
  { pool_id, idc_rate }: Rate,
  { periodId, date, costs, projectIds }: Allocate,
) {
  const shares = sharesOf(idc_rate, costs);
  const projects = await Promise.all((projectIds ?? [...shares.keys()]).map((id) => work.load(project, id)));
  const allocations = [];
  for (const { project_id, name, fund_id, status } of projects) {
    const allocation_id = derivedId(pool_id, periodId, project_id);
    const cents = (shares.get(project_id) ?? 0) - ((await work.find(allocation, allocation_id)) ?? 0);
    if (cents === 0 || status !== 'active') continue;
    const journal_entry_id = work.newId();
    const outcome = await work.append(
      allocation,
      allocation_id,
      allocated({ allocation_id, project_id, allocated_idc: cents, journal_entry_id }),
    );
    await postFor(work, outcome, {
      id: journal_entry_id,
      date,
      source: 'allocation',
      documentId: project_id,
      lines: [
        { account: 'indirect_costs_charged', cents, project_id, fund_id },
        { account: 'indirect_costs_recovered', cents: -cents },
      ],
    });
    allocations.push({ project_id, project_name: name, allocated_idc_cents: cents, journal_entry_id });
  }
  return allocations;
}
