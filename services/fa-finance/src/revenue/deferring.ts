import { addMonths, invalid, outOfRange, type Work } from '@hearth/platform';
import { checkDimensions } from '../dimensions/checking.ts';
import { chosenAccount } from '../ledger/account.ts';
import { bankAccountId, dimensionsOf, pair, postFor, ruleFor } from '../ledger/posting.ts';
import { issueInvoice } from '../payers/invoice.ts';
import { pastDate, YEARS_BACK } from '../records/guards.ts';
import { type Deferred, deferred, type Schedule, schedule } from './schedule.ts';

type Optionals = 'revenue_contract_id' | 'revenue_account_id';

interface Defer extends Omit<Deferred, Optionals | 'invoice_id'>, Partial<Pick<Deferred, Optionals>> {
  /** When it was billed or paid. */
  readonly date?: string;
  readonly payer_id?: string;
  readonly bank_account_id?: string;
}

/** Holds back what a payer is billed, or what came into the bank, until it is earned. */
export async function deferRevenue(
  work: Work,
  { payer_id, bank_account_id, date: day, ...given }: Defer,
): Promise<Schedule> {
  const { name, start_date, end_date, total_cents } = given;
  if (payer_id && bank_account_id) throw invalid([{ field: 'bank_account_id', problem: 'cannot go with payer_id' }]);
  const date = await pastDate(work, 'date', day);
  const refusal =
    outOfRange('start_date', start_date, addMonths(date, -12 * YEARS_BACK), addMonths(date, 12 * YEARS_BACK)) ??
    outOfRange('end_date', end_date, start_date, addMonths(start_date, 12 * YEARS_BACK));
  if (refusal) throw refusal;
  await checkDimensions(work, given);
  const { account_id: revenue_account_id } = await (given.revenue_account_id
    ? chosenAccount(work, 'revenue_account_id', given.revenue_account_id, ['revenue'])
    : ruleFor(work, 'service_revenue'));

  const billing = { ...dimensionsOf(given), amount_cents: total_cents, invoice_date: date, description: name };
  const invoice = payer_id ? await issueInvoice(work, { ...billing, payer_id }, 'deferred_revenue') : undefined;
  const id = work.newId();
  const details = {
    ...given,
    revenue_contract_id: given.revenue_contract_id ?? id,
    revenue_account_id,
    invoice_id: invoice?.invoice_id,
  };
  const outcome = await work.append(schedule, id, deferred(details));
  if (invoice) return outcome.state;
  const lines = pair(
    total_cents,
    { account_id: await bankAccountId(work, bank_account_id) },
    'deferred_revenue',
    given,
  );
  await postFor(work, outcome, { date, source: 'revenue', documentId: id, lines });
  return outcome.state;
}
