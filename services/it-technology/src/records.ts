import { inAmounts, type Outcome, plain, recordOf, type Work } from '@hearth/platform';

// States and rows use the API's field names, with `_cents` after each amount.

export const shown = <State extends object>(work: Work, outcome: Outcome<State>) => inAmounts(recordOf(work, outcome));

export const allShown = <Model extends object>(rows: readonly Model[]) => rows.map((row) => inAmounts(plain(row)));

export const severities = ['low', 'medium', 'high', 'critical'] as const;
export type Severity = (typeof severities)[number];
