import { creditLimitApproaching } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, type Work } from '@hearth/platform';
import { pair, postEach } from '../ledger/posting.ts';
import { minus, percentOf } from '../records/arithmetic.ts';
import { pastDate, tooMuch } from '../records/guards.ts';

interface Terms {
  readonly name: string;
  readonly bank_account_id: string;
  readonly credit_limit_cents: number;
  readonly warning_percent: number;
}

export interface CreditLine extends Terms {
  readonly credit_line_id: string;
  readonly balance_cents: number;
}

export const opened = internal('fa_credit_line_opened').of<Terms>();
const drawn = internal('fa_credit_drawn').of<{ cents: number }>();
const repaid = internal('fa_credit_repaid').of<{ principalCents: number; interestCents: number }>();
const nearLimit = published(creditLimitApproaching);

export const creditLine = aggregate<CreditLine>('credit_line', { notFound: 'CREDIT_LINE_NOT_FOUND' })
  .startsWith(opened, ({ streamId, data }) => ({ credit_line_id: streamId, ...data, balance_cents: 0 }))
  .on(drawn, (state, { data }) => ({ ...state, balance_cents: state.balance_cents + data.cents }))
  .on(repaid, (state, { data }) => ({ ...state, balance_cents: state.balance_cents - data.principalCents }))
  .on(nearLimit);

type CreditDecision = Decision<EventOf<typeof creditLine>>;

/** Warns when the balance crosses the threshold, and not again until it has been below it. */
export function draw(state: CreditLine, cents: number): CreditDecision {
  const { credit_line_id, credit_limit_cents: limit, balance_cents: before } = state;
  const after = before + cents;
  if (after > limit) return tooMuch('amount', limit - before);
  const isHigh = (balance: number) => balance * 100 >= limit * state.warning_percent;
  const warning = nearLimit({
    credit_line_id,
    utilization_percentage: percentOf(after, limit),
    available_credit: limit - after,
  });
  return isHigh(after) && !isHigh(before) ? [drawn({ cents }), warning] : [drawn({ cents })];
}

export const repay = (state: CreditLine, payment: { principalCents: number; interestCents: number }): CreditDecision =>
  payment.principalCents > state.balance_cents ? tooMuch('principal', state.balance_cents) : [repaid(payment)];

export async function useCredit<Command>(
  work: Work,
  id: string,
  decide: (state: CreditLine, command: Command) => CreditDecision,
  command: Command,
  day?: string,
) {
  const outcome = await work.execute(creditLine, id, decide, command);
  const heading = { date: await pastDate(work, 'date', day), source: 'treasury', documentId: id } as const;
  const bank = { account_id: outcome.state.bank_account_id };
  await postEach(work, outcome, ({ type, data }) => {
    if (type === 'fa_credit_drawn') return { ...heading, lines: pair(data.cents, bank, 'credit_lines') };
    if (type !== 'fa_credit_repaid') return undefined;
    return {
      ...heading,
      lines: [
        { account: 'credit_lines', cents: data.principalCents },
        { account: 'interest', cents: data.interestCents },
        { account: bank, cents: minus(data.principalCents + data.interestCents) },
      ],
    };
  });
  return outcome.state;
}
