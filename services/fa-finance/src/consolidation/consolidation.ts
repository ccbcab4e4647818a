import { consolidationCompleted, intercompanyEliminationGenerated } from '@hearth/contracts';
import { aggregate, type Decision, derivedId, type EventOf, internal, published, wrongStatus } from '@hearth/platform';
import type { Transaction } from '../intercompany/transaction.ts';
import { sumOf } from '../records/arithmetic.ts';
import { eliminatedBy, type Statement } from './combining.ts';

interface Scope {
  readonly name: string;
  readonly as_of_date: string;
  /** The parent first. */
  readonly organization_ids: readonly string[];
}

export interface Consolidation extends Scope {
  readonly consolidation_id: string;
  readonly status: 'open' | 'completed';
  readonly eliminationIds: readonly string[];
  readonly statement?: Statement;
}

export const begun = internal('fa_consolidation_begun').of<Scope>();
const eliminated = published(intercompanyEliminationGenerated);
const combined = internal('fa_books_combined').of<Statement>();
const completed = published(consolidationCompleted);

/** Eliminations are kept here and in no ledger, so each organization's own statements stay as they are. */
export const consolidation = aggregate<Consolidation>('consolidation', { notFound: 'CONSOLIDATION_NOT_FOUND' })
  .startsWith(begun, ({ streamId, data }) => ({
    consolidation_id: streamId,
    ...data,
    status: 'open',
    eliminationIds: [],
  }))
  .on(eliminated, (state, { data }) => ({ ...state, eliminationIds: [...state.eliminationIds, data.elimination_id] }))
  .on(combined, (state, { data }) => ({ ...state, statement: data }))
  .on(completed, (state) => ({ ...state, status: 'completed' }));

type ConsolidationDecision = Decision<EventOf<typeof consolidation>>;

export const eliminationIdOf = (consolidationId: string, { transaction_id }: Transaction) =>
  derivedId(consolidationId, transaction_id);

export function eliminate(state: Consolidation, dealings: readonly Transaction[], now: string): ConsolidationDecision {
  const { consolidation_id } = state;
  if (state.status !== 'open') return wrongStatus(state);
  const done = new Set(state.eliminationIds);
  return dealings.flatMap((dealing) => {
    const elimination_id = eliminationIdOf(consolidation_id, dealing);
    return done.has(elimination_id)
      ? []
      : [
          eliminated({
            elimination_id,
            consolidation_id,
            elimination_amount: eliminatedBy(dealing),
            generated_at: now,
          }),
        ];
  });
}

interface Complete {
  readonly dealings: readonly Transaction[];
  readonly statement: Statement;
  readonly parentId: string;
  readonly by: string;
}

export function complete(
  state: Consolidation,
  { dealings, statement, parentId, by }: Complete,
  now: string,
): ConsolidationDecision {
  if (state.status !== 'open') return wrongStatus(state);
  return [
    combined(statement),
    completed({
      consolidation_id: state.consolidation_id,
      as_of_date: state.as_of_date,
      entities_included: state.organization_ids,
      total_eliminations: dealings.length,
      elimination_amount: sumOf(dealings, eliminatedBy),
      consolidated_assets: statement.assets_cents,
      consolidated_liabilities: statement.liabilities_cents,
      consolidated_net_assets: statement.net_assets_cents,
      parent_organization_id: parentId,
      completed_by: by,
      completed_at: now,
    }),
  ];
}
