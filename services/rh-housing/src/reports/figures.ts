import { addDays, daysBetween } from '@hearth/platform';

export interface Nights {
  readonly from_date: string;
  /** The first night that does not count. */
  readonly until_date?: string;
}

/** How many of the spans hold each night from `from` to `to`. */
export function countByNight(spans: readonly Nights[], from: string, to: string): number[] {
  const nights = daysBetween(from, to) + 1;
  const indexOf = (day: string) => Math.min(nights, Math.max(0, daysBetween(from, day)));
  const changes = Array.from({ length: nights + 1 }, () => 0);
  for (const { from_date, until_date = addDays(to, 1) } of spans) {
    const [first, end] = [indexOf(from_date), indexOf(until_date)];
    if (first >= end) continue;
    changes[first] = (changes[first] ?? 0) + 1;
    changes[end] = (changes[end] ?? 0) - 1;
  }
  let count = 0;
  return changes.slice(0, nights).map((change) => (count += change));
}

export const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

/** To one decimal. Nothing, if there is nothing to divide by. */
export const ratio = (part: number, whole: number) => (whole === 0 ? undefined : Math.round((10 * part) / whole) / 10);

export function median(values: readonly number[]): number | undefined {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = sorted.slice(Math.ceil(sorted.length / 2) - 1, Math.floor(sorted.length / 2) + 1);
  return ratio(sum(middle), middle.length);
}
