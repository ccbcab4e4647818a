import { metricThresholdBreached, scorecardUpdated } from '@hearth/contracts';
import { aggregate, derivedId, type EventOf, internal, published, type Row, type Work } from '@hearth/platform';
import type { figuresModel } from '../../prisma/generated/models.ts';
import { issue, raise } from '../issues/issue.ts';
import type { Metric } from './metric.ts';

/** A metric's value in one period, in hundredths so that sums of money stay exact. */
interface Valued extends Row<figuresModel> {
  readonly isFinal: boolean;
}

interface Figure extends Valued {
  readonly wasBreached?: boolean;
}

export const valued = internal('lo_figure_valued').of<Valued>();
export const updated = published(scorecardUpdated);
export const breached = published(metricThresholdBreached);

export const figure = aggregate<Figure>('figure')
  .startsWith(valued, ({ data }, state) => ({ ...state, ...data }))
  .on(updated)
  .on(breached, (state) => ({ ...state, wasBreached: true }));

export const toHundredths = (value: number) => Math.round(value * 100);

export interface Reading {
  readonly metric: Metric;
  readonly period_start: string;
  /** Someone typed the whole value, an event adds to it, or the period has ended. */
  readonly kind: 'entered' | 'fed' | 'closed';
  readonly hundredths?: number;
}

/** A ceiling is broken as soon as it is passed. A floor can be judged only on a whole period that is over. */
function isOffTarget({ direction, target, feed, firstPeriod }: Metric, value: Omit<Valued, 'is_off_target'>): boolean {
  if (direction === 'at_most') return value.hundredths > toHundredths(target);
  const isWhole = !feed || value.period_start > firstPeriod;
  return value.isFinal && isWhole && value.hundredths < toHundredths(target);
}

/** A breach is published once for a period. A feed's running count is not published, or every event would cause another. */
export function read(
  state: Figure | undefined,
  { metric, period_start, kind, hundredths = 0 }: Reading,
): EventOf<typeof figure>[] {
  const { metric_id, scorecard_id, owner_user_id: owner_id } = metric;
  const value = {
    metric_id,
    period_start,
    hundredths: hundredths + (kind === 'entered' ? 0 : (state?.hundredths ?? 0)),
    isFinal: kind !== 'fed' || state?.isFinal === true,
  };
  const is_off_target = isOffTarget(metric, value);
  return [
    valued({ ...value, is_off_target }),
    ...(kind === 'fed' ? [] : [updated({ scorecard_id })]),
    ...(is_off_target && !state?.wasBreached ? [breached({ scorecard_id, metric_id, period_start, owner_id })] : []),
  ];
}

/** A breach also puts an issue on the team's list. */
export async function record({ start }: Work, reading: Reading) {
  const { metric, period_start } = reading;
  const id = derivedId(metric.metric_id, period_start);
  const outcome = await start(figure, id, read, reading);
  if (outcome.events.some(({ type }) => type === breached.type)) {
    const title = `${metric.name} is off target for the ${metric.period} of ${period_start}`;
    const issue_id = derivedId(id, 'issue');
    await start(issue, issue_id, raise, { issue_id, title, priority: 'medium', metric_id: metric.metric_id });
  }
  return outcome.state;
}
