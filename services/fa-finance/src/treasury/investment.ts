import { investmentMaturityApproaching } from '@hearth/contracts';
import {
  addDays,
  addMonths,
  aggregate,
  type Decision,
  daysBetween,
  type EventOf,
  internal,
  nextNumber,
  outOfRange,
  published,
  startOfDay,
  timeZoneOf,
  type Work,
  wrongStatus,
} from '@hearth/platform';
import { checkDimensions } from '../dimensions/checking.ts';
import { bankAccountId, pair, postFor } from '../ledger/posting.ts';
import { pastDate, todayOf } from '../records/guards.ts';
import { timer } from '../toolkit.ts';

const NOTICE_DAYS = 30;

interface Terms {
  readonly investment_type: string;
  readonly amount_cents: number;
  readonly maturity_date: string;
  /** Percent a year. */
  readonly interest_rate: number;
  readonly notes?: string;
  readonly fund_id?: string;
}

interface Made extends Terms {
  readonly investment_number: string;
  readonly purchase_date: string;
  readonly bank_account_id: string;
}

export interface Investment extends Made {
  readonly investment_id: string;
  readonly created_at: string;
  readonly proceeds_cents?: number;
  readonly status: 'active' | 'redeemed';
}

const made = internal('fa_investment_made').of<Made>();
const maturing = published(investmentMaturityApproaching);
const redeemed = internal('fa_investment_redeemed').of<{ proceeds_cents: number }>();

export const investment = aggregate<Investment>('investment', { notFound: 'INVESTMENT_NOT_FOUND' })
  .startsWith(made, ({ streamId, data, recordedAt }) => ({
    investment_id: streamId,
    ...data,
    created_at: recordedAt,
    status: 'active',
  }))
  .on(maturing)
  .on(redeemed, (state, { data }) => ({ ...state, ...data, status: 'redeemed' }));

function remind(
  { investment_id, maturity_date, status }: Investment,
  today: string,
): Decision<EventOf<typeof investment>> {
  if (status !== 'active') return [];
  return [
    maturing({ investment_id, maturity_date, days_until_maturity: Math.max(0, daysBetween(today, maturity_date)) }),
  ];
}

export const remindOfMaturity = timer<{ id: string }>('remind_of_maturity', async ({ id }, work) =>
  work.execute(investment, id, remind, await todayOf(work)),
);

export async function invest(work: Work, given: Terms & Partial<Pick<Made, 'purchase_date' | 'bank_account_id'>>) {
  const date = await pastDate(work, 'purchase_date', given.purchase_date);
  const refusal = outOfRange('maturity_date', given.maturity_date, date, addMonths(date, 600));
  if (refusal) throw refusal;
  await checkDimensions(work, given);
  const [id, account_id] = [work.newId(), await bankAccountId(work, given.bank_account_id)];
  const details = {
    ...given,
    purchase_date: date,
    bank_account_id: account_id,
    investment_number: await nextNumber(work, 'IVT'),
  };
  const outcome = await work.append(investment, id, made(details));
  await postFor(work, outcome, {
    date,
    source: 'treasury',
    documentId: id,
    lines: pair(given.amount_cents, 'investments', { account_id }, given),
  });
  work.schedule(
    remindOfMaturity,
    { id },
    startOfDay(await timeZoneOf(work, undefined), addDays(given.maturity_date, -NOTICE_DAYS)),
  );
  return outcome.state;
}

/** An investment is held at cost, so all that it earned or lost is booked now. */
export async function redeem(
  work: Work,
  id: string,
  { proceeds_cents, date: day }: { proceeds_cents: number; date?: string },
) {
  const outcome = await work.execute(
    investment,
    id,
    (state) => (state.status === 'active' ? [redeemed({ proceeds_cents })] : wrongStatus(state)),
    undefined,
  );
  const { amount_cents, bank_account_id, fund_id, purchase_date } = outcome.state;
  await postFor(work, outcome, {
    date: await pastDate(work, 'date', day, purchase_date),
    source: 'treasury',
    documentId: id,
    lines: [
      { account: { account_id: bank_account_id }, cents: proceeds_cents, fund_id },
      { account: 'investments', cents: -amount_cents, fund_id },
      { account: 'investment_income', cents: amount_cents - proceeds_cents, fund_id },
    ],
  });
  return outcome.state;
}
