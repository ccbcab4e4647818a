import { daysBetween, derivedId } from '@hearth/platform';
import {
  type Account,
  type AccountDecision,
  type AccountEvent,
  credited,
  ended,
  type House,
  invoiced,
  opened,
  termsAgreed,
} from './account.ts';
import { indexAt, type Period, periodOf, priceOf, type Terms } from './periods.ts';

export function open(existing: Account | undefined, holder: House & { residentId: string }): AccountDecision {
  return existing ? [] : [opened(holder)];
}

/** Two events carry an admission's terms. Whichever comes second changes nothing. */
export function agree(state: Account, terms: Terms): AccountDecision {
  return state.terms ? [] : [termsAgreed(terms)];
}

/** The first period from this index on that the resident pays for. */
export function billable({ terms, endsOn }: Account, from: number): (Period & { index: number }) | undefined {
  if (!terms) return undefined;
  const lastChangeOn = terms.changes?.at(-1)?.from ?? terms.startsOn;
  for (let index = from; ; index++) {
    const period = periodOf(terms, index);
    if (endsOn && period.start >= endsOn) return undefined;
    if (priceOf(terms, period) > 0) return { ...period, index };
    if (period.start >= lastChangeOn) return undefined;
  }
}

/** Bills every period that has begun and is not yet billed, however many that is. */
export function bill(state: Account, today: string): AccountDecision {
  const events: AccountEvent[] = [];
  let next = billable(state, state.periodsBilled);
  while (state.terms && next && next.start <= today) {
    const { index, ...period } = next;
    events.push(
      invoiced({ id: documentId(state, 'invoice', index), ...period, cents: priceOf(state.terms, period) }),
      ...creditUnused(state, index, today),
    );
    next = billable(state, index + 1);
  }
  return events;
}

/** Stops billing, and credits what has been billed for the discharge date and after. */
export function end(state: Account, { endsOn, today }: { endsOn: string; today: string }): AccountDecision {
  if (state.endsOn) return [];
  const events: AccountEvent[] = [ended({ endsOn })];
  for (let index = state.terms ? indexAt(state.terms, endsOn) : 0; index < state.periodsBilled; index++) {
    events.push(...creditUnused({ ...state, endsOn }, index, today));
  }
  return events;
}

/** A period that is billed again gets new documents, so their ids count the revisions that reached back to it. */
export function documentId({ id, revisedFrom }: Account, kind: string, index: number): string {
  const revision = revisedFrom.findLastIndex((from) => from <= index);
  return revision < 0 ? derivedId(id, kind, index) : derivedId(id, kind, index, revision);
}

function creditUnused(state: Account, index: number, today: string): AccountEvent[] {
  const { terms, endsOn } = state;
  if (!terms || !endsOn) return [];
  const period = periodOf(terms, index);
  const cents = priceOf(terms, period, endsOn);
  if (cents === 0) return [];
  // Never before its invoice and never in the future, so that a balance is right as of any date.
  const knownOn = endsOn < today ? endsOn : today;
  return [
    credited({
      id: documentId(state, 'credit', index),
      invoiceId: documentId(state, 'invoice', index),
      invoiceDueOn: period.dueOn,
      date: knownOn > period.start ? knownOn : period.start,
      days: daysBetween(endsOn > period.start ? endsOn : period.start, period.end),
      cents,
    }),
  ];
}
