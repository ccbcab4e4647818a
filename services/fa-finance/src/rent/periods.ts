import { type PaymentFrequency, prorate } from '@hearth/contracts';
import { addDays, addMonths, dayOfMonth, daysBetween, isMonthEnd } from '@hearth/platform';

export interface RentChange {
  readonly from: string;
  readonly cents: number;
}

export interface Terms {
  readonly agreementId: string;
  readonly cents: number;
  readonly frequency: PaymentFrequency;
  readonly startsOn: string;
  readonly dueDayOfMonth?: number;
  readonly lateFeeCents?: number;
  readonly graceDays?: number;
  /** Later rents, earliest first. */
  readonly changes?: readonly RentChange[];
}

export interface Period {
  readonly start: string;
  /** The first day of the next period. */
  readonly end: string;
  readonly dueOn: string;
}

const DAYS = { weekly: 7, bi_weekly: 14 };

/** Counted from the start date each time, so that February does not pull every later month back to the 28th. */
function startOf({ frequency, startsOn }: Terms, index: number): string {
  if (frequency !== 'monthly') return addDays(startsOn, index * DAYS[frequency]);
  return addMonths(startsOn, index, isMonthEnd(startsOn) ? 31 : dayOfMonth(startsOn));
}

/** Rent is due in advance: on a period's first day, or on the agreed day of the month that comes next. */
export function periodOf(terms: Terms, index: number): Period {
  const start = startOf(terms, index);
  const day = terms.frequency === 'monthly' ? terms.dueDayOfMonth : undefined;
  const dueThisMonth = day ? addMonths(start, 0, day) : start;
  return {
    start,
    end: startOf(terms, index + 1),
    dueOn: dueThisMonth >= start ? dueThisMonth : addMonths(start, 1, day),
  };
}

/** The index of the period that holds this day, or of the first if the day is before it. */
export function indexAt(terms: Terms, day: string): number {
  const { frequency, startsOn } = terms;
  if (day <= startsOn) return 0;
  if (frequency !== 'monthly') return Math.floor(daysBetween(startsOn, day) / DAYS[frequency]);
  const months =
    (Number(day.slice(0, 4)) - Number(startsOn.slice(0, 4))) * 12 +
    Number(day.slice(5, 7)) -
    Number(startsOn.slice(5, 7));
  return startOf(terms, months) <= day ? months : months - 1;
}

/** What a period costs, or its days from one on. Each day is priced by its rent and that period's own number of days. */
export function priceOf({ cents, changes = [] }: Terms, { start, end }: Period, firstDay = start): number {
  const rents = [{ from: start, cents }, ...changes];
  const within = (day: string) => [day, start, firstDay].reduce((latest, each) => (each > latest ? each : latest));
  const centDays = rents.reduce((sum, rent, index) => {
    const until = rents[index + 1]?.from ?? end;
    return sum + rent.cents * Math.max(0, daysBetween(within(rent.from), until < end ? until : end));
  }, 0);
  return prorate(centDays, 1, daysBetween(start, end));
}
