import { kpiThresholdExceeded } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, invalid, published } from '@hearth/platform';
import type { Metric } from './metrics.ts';

export const standings = ['on_target', 'warning', 'critical'] as const;
type Standing = (typeof standings)[number];

export interface Thresholds {
  readonly warning_threshold: number;
  readonly critical_threshold: number;
}

export interface Definition extends Thresholds {
  readonly kpi_name: string;
  readonly metric: Metric;
  readonly target_value?: number;
  readonly is_active: boolean;
}

export interface Kpi extends Definition {
  readonly kpi_id: string;
  /** Counts its definitions, so that the daily check of an earlier one stops. */
  readonly revision: number;
  readonly standing: Standing;
}

const defined = internal('fa_kpi_defined').of<Definition>();
const moved = internal('fa_kpi_moved').of<{ standing: Standing }>();
const exceeded = published(kpiThresholdExceeded);

export const kpi = aggregate<Kpi>('kpi', { notFound: 'KPI_NOT_FOUND' })
  .startsWith(defined, ({ streamId, data }, state) => ({
    kpi_id: streamId,
    ...data,
    revision: (state?.revision ?? 0) + 1,
    standing: state?.standing ?? 'on_target',
  }))
  .on(moved, (state, { data }) => ({ ...state, ...data }))
  .on(exceeded);

type KpiDecision = Decision<EventOf<typeof kpi>>;

export const define = (_: Kpi | undefined, definition: Definition): KpiDecision =>
  definition.warning_threshold === definition.critical_threshold
    ? invalid([
        { field: 'critical_threshold', problem: 'must differ from warning_threshold, to say which way is worse' },
      ])
    : [defined(definition)];

/** The critical threshold lies on the bad side of the warning. A value on a threshold has not crossed it. */
export function standingOf(
  { warning_threshold: warning, critical_threshold: critical }: Thresholds,
  value: number,
): Standing {
  const isPast = (threshold: number) => (critical > warning ? value > threshold : value < threshold);
  return isPast(critical) ? 'critical' : isPast(warning) ? 'warning' : 'on_target';
}

/** Speaks up when the standing gets worse, and not on each day that it stays so. */
export function measure(state: Kpi, value: number, now: string): KpiDecision {
  const standing = standingOf(state, value);
  if (standing === state.standing) return [];
  if (standing === 'on_target' || state.standing === 'critical') return [moved({ standing })];
  return [
    moved({ standing }),
    exceeded({ kpi_id: state.kpi_id, kpi_value: value, threshold_type: standing, exceeded_at: now }),
  ];
}
