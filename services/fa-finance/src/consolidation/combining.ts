import { refuse } from '@hearth/platform';
import type { Transaction } from '../intercompany/transaction.ts';
import { chart, onItsSide } from '../ledger/chart.ts';
import { sumOf } from '../records/arithmetic.ts';

interface Heading {
  readonly account_number: string;
  readonly name: string;
  readonly type: string;
}

/** One organization's books on the consolidation's day. */
export interface Books {
  readonly organizationId: string;
  /** Debits less credits. */
  readonly balances: readonly (Heading & { readonly cents: number })[];
  readonly transactions: readonly Transaction[];
}

/** The first side of each transaction within the group. Those with anyone else stay on the statements. */
export function dealingsWithin(group: readonly Books[]): Transaction[] {
  const members = new Set(group.map(({ organizationId }) => organizationId));
  const sides = group.flatMap(({ organizationId, transactions }) =>
    transactions
      .filter(({ from_entity_id, to_entity_id }) => members.has(from_entity_id) && members.has(to_entity_id))
      .map((each) => ({ each, isFirst: each.from_entity_id === organizationId })),
  );
  const lone = [...Map.groupBy(sides, ({ each }) => each.transaction_id)].flatMap(([id, both]) =>
    both.length === 2 ? [] : [id],
  );
  if (lone.length > 0) throw refuse('INTERCOMPANY_OUT_OF_BALANCE', { transaction_ids: lone.slice(0, 20) });
  return sides.flatMap(({ each, isFirst }) => (isFirst ? [each] : []));
}

/** What it takes off the amounts due to and from affiliates. A repayment had lowered them already. */
export const eliminatedBy = ({ kind, amount_cents }: Transaction) =>
  kind === 'repayment' ? -amount_cents : amount_cents;

function eliminationLines(dealing: Transaction) {
  const cents = eliminatedBy(dealing);
  const owed = [
    { ...chart.due_to_affiliates, cents },
    { ...chart.due_from_affiliates, cents: -cents },
  ];
  if (dealing.kind !== 'charge') return owed;
  return [
    ...owed,
    { account_number: dealing.from_account_number, type: 'revenue', cents },
    { account_number: dealing.to_account_number, type: 'expense', cents: -cents },
  ];
}

const keyOf = ({ account_number, type }: Omit<Heading, 'name'>) => `${account_number} ${type}`;

/** Accounts with one number and type are one line, under the first organization's name for it. */
export function combine(group: readonly Books[], dealings: readonly Transaction[]) {
  const eliminations = Map.groupBy(dealings.flatMap(eliminationLines), keyOf);
  const accounts = [
    ...Map.groupBy(
      group.flatMap(({ balances }) => balances),
      keyOf,
    ),
  ]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([key, balances]) =>
      balances.slice(0, 1).map(({ account_number, name, type }) => {
        const combined_cents = onItsSide(
          type,
          sumOf(balances, ({ cents }) => cents),
        );
        const eliminated_cents = onItsSide(
          type,
          sumOf(eliminations.get(key) ?? [], ({ cents }) => cents),
        );
        return {
          account_number,
          name,
          type,
          combined_cents,
          eliminated_cents,
          consolidated_cents: combined_cents + eliminated_cents,
        };
      }),
    );
  const total = (wanted: string) =>
    sumOf(accounts, ({ type, consolidated_cents }) => (type === wanted ? consolidated_cents : 0));
  return {
    assets_cents: total('asset'),
    liabilities_cents: total('liability'),
    net_assets_cents: total('equity') + total('revenue') - total('expense'),
    accounts,
  };
}

export type Statement = ReturnType<typeof combine>;
