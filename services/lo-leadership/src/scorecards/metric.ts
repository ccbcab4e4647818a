import { Id, Key, Line, Shape } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, type Row, refuse } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import type { metricsModel, scorecardsModel } from '../../prisma/generated/models.ts';
import type { Period } from './periods.ts';

const { Optional } = Type;

export const directions = ['at_least', 'at_most'] as const;

const MAX_METRICS = 30;

export const Feed = Shape({
  event: Type.String({ pattern: '^[a-z0-9_.]+$', maxLength: 100, examples: ['rh_resident_admitted'] }),
  sum_field: Optional(Type.String({ ...Key, description: 'A number to add up. Without it, the events are counted' })),
  where_field: Optional(Key),
  where_value: Optional(Line(100)),
  site_id: Optional(Id),
});
export type Feed = Static<typeof Feed>;

export interface Scorecard extends Row<scorecardsModel> {
  readonly period: Period;
  readonly metricCount: number;
}

export const scorecardAdded = internal('lo_scorecard_added').of<{ name: string; period: Period }>();
export const renamed = internal('lo_scorecard_renamed').of<{ name: string }>();
export const resized = internal('lo_scorecard_resized').of<{ by: 1 | -1 }>();

export const scorecard = aggregate<Scorecard>('scorecard', { notFound: 'SCORECARD_NOT_FOUND' })
  .startsWith(scorecardAdded, ({ streamId, data }) => ({ scorecard_id: streamId, ...data, metricCount: 0 }))
  .on(renamed, (state, { data }) => ({ ...state, ...data }))
  .on(resized, (state, { data }) => ({ ...state, metricCount: state.metricCount + data.by }));

export const makeRoom = ({ metricCount }: Scorecard): Decision<EventOf<typeof scorecard>> =>
  metricCount < MAX_METRICS ? [resized({ by: 1 })] : refuse('LIMIT_REACHED', { maximum: MAX_METRICS });

export interface Metric extends Omit<Row<metricsModel>, 'feed'> {
  readonly feed?: Feed;
  readonly period: Period;
  /** When it was added. Earlier events do not count. */
  readonly since: string;
  /** The period in which that was, and which a feed therefore saw only a part of. */
  readonly firstPeriod: string;
}

export const defined = internal('lo_metric_defined').of<Omit<Metric, 'metric_id' | 'is_active'>>();
export const revised =
  internal('lo_metric_revised').of<Partial<Pick<Metric, 'name' | 'owner_user_id' | 'target' | 'is_active'>>>();

export const metric = aggregate<Metric>('metric', { notFound: 'METRIC_NOT_FOUND' })
  .startsWith(defined, ({ streamId, data }) => ({ metric_id: streamId, ...data, is_active: true }))
  .on(revised, (state, { data }) => ({ ...state, ...data }));
