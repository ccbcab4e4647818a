import { daysBetween } from '@hearth/platform';
import {
  type Account,
  type AccountDecision,
  type AccountEvent,
  credited,
  type House,
  moved,
  revised,
} from './account.ts';
import { documentId } from './billing.ts';
import { indexAt, periodOf, priceOf, type RentChange, type Terms } from './periods.ts';

// An invoice is never edited. When housing changes what a billed period should cost, the invoice is cancelled by a
// credit, and the period is billed again. What was paid on the old invoice then settles the new one.

/** The version of the stay's stream that told of a change. A replay of an older one must not undo a newer one. */
interface Heard {
  readonly stayVersion: number;
}

export function changeRent(state: Account, { stayVersion, ...change }: RentChange & Heard): AccountDecision {
  const { terms, endsOn } = state;
  if (!terms || stayVersion <= state.stayVersion) return [];
  const changes = [...(terms.changes ?? []).filter(({ from }) => from < change.from), change];
  return revise(state, terms, indexAt(terms, change.from), { terms: { ...terms, changes }, endsOn, stayVersion });
}

export function correctDates(
  state: Account,
  { startsOn, endsOn, stayVersion }: { startsOn: string; endsOn?: string } & Heard,
): AccountDecision {
  const { terms } = state;
  if (!terms || stayVersion <= state.stayVersion) return [];
  const endsMoved = endsOn === state.endsOn ? [] : [endsOn, state.endsOn].filter((day) => day !== undefined);
  // Periods are counted from the start, so moving it moves them all.
  const fromIndex =
    startsOn === terms.startsOn ? Math.min(state.periodsBilled, ...endsMoved.map((day) => indexAt(terms, day))) : 0;
  return revise(state, terms, fromIndex, { terms: { ...terms, startsOn }, endsOn, stayVersion });
}

export const move = (state: Account, house: House & Heard): AccountDecision =>
  house.stayVersion <= state.stayVersion ? [] : [moved(house)];

function revise(
  state: Account,
  billedBy: Terms,
  fromIndex: number,
  next: { terms: Terms; endsOn?: string } & Heard,
): AccountEvent[] {
  const events: AccountEvent[] = [];
  for (let index = fromIndex; index < state.periodsBilled; index++) events.push(...cancel(state, billedBy, index));
  return [...events, revised({ ...next, fromIndex })];
}

/** Each document is undone on its own date, so that the balance as of any past day follows the new terms. */
function cancel(state: Account, terms: Terms, index: number): AccountEvent[] {
  const period = periodOf(terms, index);
  const cents = priceOf(terms, period);
  const invoiceId = documentId(state, 'invoice', index);
  const earlier = state.dischargeCredits.find((credit) => credit.invoiceId === invoiceId);
  if (cents === 0 || (earlier?.cents === cents && earlier.date === period.start)) return [];
  const whole = credited({
    id: documentId(state, 'cancellation', index),
    invoiceId,
    invoiceDueOn: period.dueOn,
    date: period.start,
    days: daysBetween(period.start, period.end),
    cents,
    isCancellation: true,
  });
  if (!earlier) return [whole];
  const id = documentId(state, 'withdrawal', index);
  return [whole, credited({ ...earlier, id, days: -earlier.days, cents: -earlier.cents, isCancellation: true })];
}
