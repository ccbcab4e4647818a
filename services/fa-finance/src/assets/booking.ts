import { addMonths, nextNumber, type Work } from '@hearth/platform';
import { monthEnd, monthsBetween } from '../ledger/periods.ts';
import { bankAccountId, dimensionsOf, type Line, pair, postEach, postFor, type Target } from '../ledger/posting.ts';
import { minus, sumOf } from '../records/arithmetic.ts';
import { pastDate, todayOf, tooMuch } from '../records/guards.ts';
import { type Acquired, type Asset, acquired, asset, created, type Dispose, depreciate, dispose } from './asset.ts';
import { scheduleOf } from './schedule.ts';

/** With `broughtInOn`, the asset comes from earlier books, with its depreciation up to and including that month. */
export async function acquire(work: Work, details: Acquired, paidFrom: Target, broughtInOn?: string): Promise<Asset> {
  const { purchase_cost_cents: cost, in_service_date } = details;
  if (details.salvage_value_cents > cost) throw tooMuch('salvage_value', cost);
  const past = broughtInOn ? scheduleOf(details).slice(0, monthsBetween(in_service_date, broughtInOn) + 1) : [];
  const taken = sumOf(past, (cents) => cents);
  const [asset_id, asset_tag] = [details.it_asset_id ?? work.newId(), await nextNumber(work, 'FA')];
  const outcome = await work.append(
    asset,
    asset_id,
    acquired({ ...details, asset_tag, monthsTaken: past.length, total_depreciation_cents: taken }),
    created({ asset_id, asset_tag, purchase_cost: cost, created_at: work.now }),
  );
  const lines: Line[] = [
    { account: 'fixed_assets', cents: cost },
    ...(taken > 0 ? [{ account: 'accumulated_depreciation' as const, cents: -taken }] : []),
    { account: paidFrom, cents: taken - cost },
  ];
  await postFor(work, outcome, {
    date: broughtInOn ?? in_service_date,
    source: 'fixed_assets',
    documentId: asset_id,
    lines: lines.map((line) => ({ ...line, ...dimensionsOf(details) })),
  });
  return outcome.state;
}

/** Each month's entry is dated on its last day, or today while that is still to come. */
export async function postDepreciation(work: Work, id: string, throughMonth: string) {
  const today = await todayOf(work);
  const outcome = await work.execute(asset, id, depreciate, throughMonth);
  await postEach(work, outcome, ({ type, data }) => {
    if (type !== 'depreciation_posted') return undefined;
    const end = monthEnd(data.depreciation_month);
    const lines = pair(data.depreciation_amount, 'depreciation', 'accumulated_depreciation', outcome.state);
    return {
      id: data.journal_entry_id,
      date: end < today ? end : today,
      source: 'fixed_assets',
      documentId: id,
      lines,
    };
  });
  return outcome.events.flatMap(({ type, data }) => (type === 'depreciation_posted' ? [data] : []));
}

export const earliestDisposal = ({ in_service_date, monthsTaken }: Asset) =>
  monthsTaken > 1 ? addMonths(in_service_date, monthsTaken - 1, 1) : in_service_date;

/** The month of disposal is not depreciated, unless it has been already. Those before it are caught up. */
export async function disposeOf(
  work: Work,
  id: string,
  given: Omit<Dispose, 'disposal_date'> & { disposal_date?: string; bank_account_id?: string },
) {
  const earliest = earliestDisposal(await work.load(asset, id));
  const date = await pastDate(work, 'disposal_date', given.disposal_date, earliest);
  await postDepreciation(work, id, addMonths(date, -1, 1));
  const outcome = await work.execute(asset, id, dispose, { ...given, disposal_date: date });
  const { state } = outcome;
  const lines: Line[] = [
    { account: { account_id: await bankAccountId(work, given.bank_account_id) }, cents: given.proceeds_cents },
    { account: 'accumulated_depreciation', cents: state.total_depreciation_cents },
    { account: 'fixed_assets', cents: -state.purchase_cost_cents },
    { account: 'disposal_gains', cents: minus(state.gain_loss_cents ?? 0) },
  ];
  await postFor(work, outcome, {
    date,
    source: 'fixed_assets',
    documentId: id,
    lines: lines.map((line) => ({ ...line, ...dimensionsOf(state) })),
  });
  return state;
}
