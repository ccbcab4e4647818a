export interface Sample {
  readonly atMs: number;
  /** How many messages each topic has ever been given. */
  readonly totals: ReadonlyMap<string, number>;
}

const WINDOW_MS = 10_000;

/** The samples to keep: those of the last ten seconds, and always one before the latest. */
export const withSample = (samples: readonly Sample[], latest: Sample) => [
  ...samples.filter(({ atMs }, index) => latest.atMs - atMs <= WINDOW_MS || index === samples.length - 1),
  latest,
];

/** Messages a second between the first and the last sample. A topic that was made anew counts as idle. */
export function rateOf(samples: readonly Sample[], topic: string): number | undefined {
  const [first, last] = [samples[0], samples.at(-1)];
  const [before, after] = [first?.totals.get(topic), last?.totals.get(topic)];
  if (!first || !last || first.atMs === last.atMs || before === undefined || after === undefined) return undefined;
  return Math.max(0, after - before) / ((last.atMs - first.atMs) / 1000);
}
