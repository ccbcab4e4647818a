import {
  clIntakeFinalized,
  type EventMetadata,
  type PatientLookup,
  patientRegistered,
  rhEpisodeCorrected,
  rhResidentAdmitted,
  rhResidentDischarged,
  rhResidentTransferred,
  treatmentPlanSigned,
} from '@hearth/contracts';
import {
  dayIn,
  type Job,
  jurisdictionOf,
  moduleSetting,
  settingOf,
  startOfDay,
  timeZoneOf,
  type Work,
} from '@hearth/platform';
import { chartOf, chart as chartStream, idsOf } from '../charts/chart.ts';
import { putInBasket, takeFromBasket } from '../in-basket/item.ts';
import { raise } from '../notifications/dispatch.ts';
import { addSeconds } from '../notifications/notification.ts';
import { type Db, job, react, timer } from '../toolkit.ts';
import {
  type Episode,
  episode,
  followStay,
  isLate,
  isUnderWay,
  linked,
  noteProgress,
  opened,
  type StayChange,
} from './episode.ts';

const BHRF = 'psychiatric_residential';
const MAX_LOOKUP_SECONDS = 600;

export const defaultHours = moduleSetting({
  key: 'cl.residential_deadline_hours',
  description: 'How soon a residential stay needs its assessment and its plan, where the jurisdiction does not say',
  default: 360,
  minimum: 1,
  maximum: 720,
});

const checkDeadline = timer<{ id: string; task: 'assessment' | 'plan' }>(
  'check_residential_deadline',
  async ({ id, task }, work) => {
    const state = await work.load(episode, id);
    if (isLate(state, task, work.now))
      raise(work, 'residential_deadline_missed', { chart_id: state.chart_id, source_record_id: id, payload: { task } });
  },
);

function watch({ schedule }: Work, { bhrf_episode_id: id, assessment_due_at, plan_due_at }: Episode): void {
  schedule(checkDeadline, { id, task: 'assessment' }, assessment_due_at);
  schedule(checkDeadline, { id, task: 'plan' }, plan_due_at);
}

async function clearBasket(work: Work, state: Episode): Promise<void> {
  if (state.assessment_completed_at || !isUnderWay(state))
    await takeFromBasket(work, 'residential_assessment', state.bhrf_episode_id);
  if (state.plan_completed_at || !isUnderWay(state))
    await takeFromBasket(work, 'residential_plan', state.bhrf_episode_id);
}

/** What was done on the day of admission counts, even if housing was told later. `cause` keeps the read from being shared. */
async function catchUp(work: Work<Db>, id: string, chartIds: string[], cause: string): Promise<void> {
  const { admitted_at, site_id } = await work.load(episode, id);
  const timeZone = await timeZoneOf(work, site_id);
  const [chart_id, since] = [{ in: chartIds }, { gte: startOfDay(timeZone, dayIn(timeZone, admitted_at)) }];
  const progress = await work.query(`progress of ${id} after ${cause}`, async (db) => {
    const intakes = await db.intakes.aggregate({
      where: { chart_id, finalized_at: since },
      _min: { finalized_at: true },
    });
    const plans = await db.treatment_plans.aggregate({
      where: { chart_id, activated_at: since },
      _min: { activated_at: true },
    });
    return { intakeAt: intakes._min.finalized_at?.toISOString(), planAt: plans._min.activated_at?.toISOString() };
  });
  await clearBasket(work, (await work.execute(episode, id, noteProgress, progress)).state);
}

async function link(work: Work<Db>, id: string, patientId: string): Promise<void> {
  const [state, chart] = [await work.load(episode, id), await chartOf(work, patientId)];
  if (state.chart_id) return;
  const { chart_id } = chart;
  await work.append(episode, id, linked({ chart_id }));
  await putInBasket(work, 'residential_assessment', { chart_id, source_id: id, due_at: state.assessment_due_at });
  await putInBasket(work, 'residential_plan', { chart_id, source_id: id, due_at: state.plan_due_at });
  await catchUp(work, id, idsOf(chart), 'link');
}

type Lookup = { id: string; waitSeconds: number };

/** No event says that a patient was linked to a resident, so this asks the practice until it knows. */
const findChart: Job<Lookup, Db> = job<Lookup>(
  'find_chart_of_resident',
  async ({ id, waitSeconds }, { inspect, api, finish }) => {
    const { resident_profile_id } = await inspect(({ load }) => load(episode, id));
    const { patient_id } = await (await api()).get<PatientLookup>(
      `/pm/service/patient-lookup?resident_id=${resident_profile_id}`,
    );
    await finish(async (work) => {
      if (patient_id && (await work.find(chartStream, patient_id))) return link(work, id, patient_id);
      const next = { id, waitSeconds: Math.min(MAX_LOOKUP_SECONDS, waitSeconds * 2) };
      if (isUnderWay(await work.load(episode, id))) work.schedule(findChart, next, addSeconds(work.now, waitSeconds));
    });
  },
);

export const jobs = [checkDeadline, findChart];

/** Housing gives a day. If it is the day on which we are told, the clock starts then, and otherwise with the day. */
async function arrivalOn(work: Work, day: string, { site_id, timestamp }: EventMetadata): Promise<string> {
  const timeZone = await timeZoneOf(work, site_id);
  return dayIn(timeZone, timestamp) === day ? timestamp : startOfDay(timeZone, day);
}

interface Arrival {
  readonly episode_id: string;
  readonly resident_profile_id: string;
  readonly residence_id: string;
  readonly isByTransfer?: boolean;
}

async function open(
  work: Work,
  { episode_id: id, resident_profile_id, residence_id, isByTransfer }: Arrival,
  day: string,
  metadata: EventMetadata,
) {
  if (await work.find(episode, id)) return;
  const { site_id, stream_version: stayVersion } = metadata;
  const [{ clinical }, otherwise] = [await jurisdictionOf(work, site_id), await settingOf(work, defaultHours)];
  const hours = {
    assessment: clinical.assessment_due_hours ?? otherwise,
    plan: clinical.treatment_plan_due_hours ?? otherwise,
  };
  const admitted_at = await arrivalOn(work, day, metadata);
  watch(
    work,
    (
      await work.append(
        episode,
        id,
        opened({ resident_profile_id, residence_id, site_id, admitted_at, hours, stayVersion, isByTransfer }),
      )
    ).state,
  );
  work.schedule(findChart, { id, waitSeconds: 0.5 });
}

/** A stay's events come in order, so one with no episode by now is not a residential one. */
async function follow(
  work: Work,
  id: string,
  { stream_version }: EventMetadata,
  change: Omit<StayChange, 'stayVersion'>,
) {
  const before = await work.find(episode, id);
  if (!before) return;
  const { state } = await work.execute(episode, id, followStay, { ...change, stayVersion: stream_version });
  if (state.admitted_at !== before.admitted_at) watch(work, state);
  await clearBasket(work, state);
}

async function noteProgressOn(work: Work<Db>, patientId: string, cause: string): Promise<void> {
  const ids = idsOf(await chartOf(work, patientId));
  const rows = await work.query(`stays after ${cause}`, (db) =>
    db.bhrf_episodes.findMany({ where: { chart_id: { in: ids }, discharged_on: null } }),
  );
  for (const { bhrf_episode_id } of rows) await catchUp(work, bhrf_episode_id, ids, cause);
}

export const reactions = [
  react(rhResidentAdmitted, async ({ payload, metadata }, work) => {
    if (payload.facility_type === BHRF) await open(work, payload, payload.admission_date, metadata);
  }),

  react(rhResidentTransferred, async ({ payload, metadata }, work) => {
    const { episode_id, residence_id, transfer_date, facility_type } = payload;
    const state = await work.find(episode, episode_id);
    if (facility_type !== BHRF)
      return (
        state && isUnderWay(state) && follow(work, episode_id, metadata, { ends_on: transfer_date, hasMovedOut: true })
      );
    if (!state) return open(work, { ...payload, isByTransfer: true }, transfer_date, metadata);
    return follow(work, episode_id, metadata, {
      residence_id,
      site_id: metadata.site_id,
      ends_on: null,
      hasMovedOut: false,
    });
  }),

  react(rhResidentDischarged, async ({ payload, metadata }, work) => {
    const change = { ends_on: payload.discharge_date, isCancelled: payload.actual_length_of_stay_days === 0 };
    if (payload.facility_type === BHRF) await follow(work, payload.episode_id, metadata, change);
  }),

  react(rhEpisodeCorrected, async ({ payload: { episode_id, admission_date, discharge_date }, metadata }, work) => {
    const state = await work.find(episode, episode_id);
    if (!state) return;
    const timeZone = await timeZoneOf(work, state.site_id);
    const hasMoved = !state.isByTransfer && dayIn(timeZone, state.admitted_at) !== admission_date;
    await follow(work, episode_id, metadata, {
      ...(hasMoved && { admitted_at: startOfDay(timeZone, admission_date) }),
      ends_on: (state.hasMovedOut ? state.discharged_on : discharge_date) ?? null,
      isCancelled: discharge_date === admission_date,
    });
  }),

  react(patientRegistered, async ({ payload: { patient_id } }, work) => {
    const where = { resident_profile_id: patient_id, chart_id: null };
    const rows = await work.query(`stays of ${patient_id}`, (db) => db.bhrf_episodes.findMany({ where }));
    for (const { bhrf_episode_id } of rows) await link(work, bhrf_episode_id, patient_id);
  }),

  react(clIntakeFinalized, ({ payload, event_id }, work) => noteProgressOn(work, payload.chart_id, event_id)),
  react(treatmentPlanSigned, ({ payload, event_id }, work) => noteProgressOn(work, payload.patient_id, event_id)),
];
