import { treatmentPlanEventTriggered } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, type Row, type Work } from '@hearth/platform';
import type { chartsModel } from '../../prisma/generated/models.ts';

/** It has its patient's id. Who the patient is, the practice knows. */
export interface Chart extends Row<chartsModel> {
  readonly merged_chart_ids: string[];
  /** The id of the same person as a contact or a resident. */
  readonly personId: string;
  /** Those that a disclosure is checked against. */
  readonly consentIds: readonly string[];
  /** Each user's latest emergency access. */
  readonly emergencyIds: Readonly<Record<string, string>>;
  readonly activePlanId?: string;
}

type Coverage = Required<Pick<Chart, 'is_eligible' | 'eligibility_checked_at'>>;

export const opened = internal('cl_chart_opened').of<{ personId: string }>();
export const assigned = internal('cl_chart_assigned').of<{ clinician_id: string }>();
export const coverageNoted = internal('cl_chart_coverage_noted').of<Coverage>();
export const mergedAway = internal('cl_chart_merged_away').of<{ merged_into_id: string }>();
export const absorbed = internal('cl_chart_absorbed').of<Pick<Chart, 'merged_chart_ids' | 'consentIds'>>();
export const consentsListed = internal('cl_chart_consents_listed').of<Pick<Chart, 'consentIds'>>();
export const emergencyListed = internal('cl_chart_emergency_listed').of<{ userId: string; id: string }>();
export const planAdopted = internal('cl_chart_plan_adopted').of<{ activePlanId: string }>();
export const lifeEventRecorded = published(treatmentPlanEventTriggered);

export const chart = aggregate<Chart>('chart', { notFound: 'CHART_NOT_FOUND', isOpenedByEvent: true })
  .startsWith(opened, ({ streamId, data, recordedAt }) => ({
    chart_id: streamId,
    ...data,
    opened_at: recordedAt,
    merged_chart_ids: [],
    consentIds: [],
    emergencyIds: {},
  }))
  .on(assigned, (state, { data }) => ({ ...state, ...data }))
  .on(coverageNoted, (state, { data }) => ({ ...state, ...data }))
  .on(mergedAway, (state, { data }) => ({ ...state, ...data }))
  .on(absorbed, (state, { data }) => ({ ...state, ...data }))
  .on(consentsListed, (state, { data }) => ({ ...state, ...data }))
  .on(emergencyListed, (state, { data }) => ({
    ...state,
    emergencyIds: { ...state.emergencyIds, [data.userId]: data.id },
  }))
  .on(planAdopted, (state, { data }) => ({ ...state, ...data }))
  .on(lifeEventRecorded);

type ChartDecision = Decision<EventOf<typeof chart>>;

export const open = (existing: Chart | undefined, personId: string): ChartDecision =>
  existing ? [] : [opened({ personId })];

/** The first provider whom the patient is booked with looks after the chart, until someone says otherwise. */
export const noteBooking = (state: Chart, clinician_id: string): ChartDecision =>
  state.clinician_id ? [] : [assigned({ clinician_id })];

export const noteCoverage = (state: Chart, coverage: Coverage): ChartDecision =>
  (state.eligibility_checked_at ?? '') > coverage.eligibility_checked_at ? [] : [coverageNoted(coverage)];

/** It is one person, so their entries and their consents go on together. */
export const absorb = (state: Chart, other: Chart): ChartDecision => [
  absorbed({
    merged_chart_ids: [...state.merged_chart_ids, ...idsOf(other)],
    consentIds: [...state.consentIds, ...other.consentIds],
  }),
];

/** The ids under which its entries were made. */
export const idsOf = ({ chart_id, merged_chart_ids }: Pick<Chart, 'chart_id' | 'merged_chart_ids'>) => [
  chart_id,
  ...merged_chart_ids,
];

/** The chart that is in use for this id, following merges. */
export async function chartOf(work: Work, id: string): Promise<Chart> {
  const state = await work.load(chart, id);
  return state.merged_into_id ? chartOf(work, state.merged_into_id) : state;
}
