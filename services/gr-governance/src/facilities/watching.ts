import {
  clBhrfClinicalAssessmentCompleted,
  clBhrfLocDetermined,
  grIncidentReportOverdue,
  hrStaffingGapFound,
  rhResidentAdmitted,
  rhResidentDischarged,
  rhResidentTransferred,
} from '@hearth/contracts';
import {
  addDays,
  dayIn,
  derivedId,
  jurisdictionOf,
  moduleSetting,
  settingOf,
  startOfDay,
  timeZoneOf,
  todayAt,
  type Work,
} from '@hearth/platform';
import { duty, recordCheck } from '../requirements/recording.ts';
import { type Db, react, timer } from '../toolkit.ts';
import {
  assessmentOf,
  type FindingType,
  facility,
  finding,
  gapsOf,
  raised,
  recorded,
  resolved,
  standingTypes,
  stay,
  stayBegun,
  stayNoted,
} from './facility.ts';

export const assessmentDays = moduleSetting({
  key: 'gr.bhrf_assessment_days',
  description: 'Days after admission to a residential facility within which the clinical assessment is due',
  default: 15,
  minimum: 1,
  maximum: 15,
});

/** Once for each occasion. */
async function raise(
  { start }: Work,
  residence_ref: string,
  finding_type: FindingType,
  occasion: string,
  due_at?: string,
): Promise<string> {
  const id = derivedId(residence_ref, finding_type, occasion);
  await start(
    finding,
    id,
    (existing) => (existing ? [] : [raised({ residence_ref, finding_type, due_at })]),
    undefined,
  );
  return id;
}

/** Raises what the facility's record now lacks, and resolves what it no longer does. */
export async function review(work: Work, id: string) {
  const state = await work.load(facility, id);
  const { compliance } = await jurisdictionOf(work, state.site_id);
  const gaps = gapsOf(state, await todayAt(work, state.site_id), compliance.record_retention_years);
  const changing = standingTypes.filter((type) => gaps[type] !== Boolean(state.openFindingIds?.[type]));
  const openFindingIds = { ...state.openFindingIds };
  for (const type of changing) {
    const open = openFindingIds[type];
    if (open) await work.append(finding, open, resolved({}));
    openFindingIds[type] = open ? undefined : await raise(work, id, type, work.newId());
  }
  return work.append(facility, id, ...(changing.length > 0 ? [recorded({ openFindingIds })] : []));
}

export const reviewFacility = timer<{ id: string }>('review_facility', ({ id }, work) => review(work, id));

export const watchAssessment = timer<{ id: string; dueAt: string }>('watch_assessment', async ({ id, dueAt }, work) => {
  const state = await work.load(stay, id);
  if (assessmentOf(state, addDays(state.assessment_due_date, 1)) === 'late')
    await raise(work, state.residence_id, 'assessment_overdue', id, dueAt);
});

async function raiseAtSite(
  work: Work<Db>,
  site_id: string | undefined,
  type: FindingType,
  occasion: string,
  dueAt?: string,
) {
  const rows = await work.query(`facilities at ${site_id}`, (db) =>
    db.facilities.findMany({ where: { site_id: site_id ?? null } }),
  );
  for (const { residence_id } of rows) await raise(work, residence_id, type, occasion, dueAt);
}

interface Arrival {
  readonly episode_id: string;
  readonly residence_id: string;
  readonly facility_type: string;
}

/** A stay is judged at the first licensed facility that it comes to. */
async function arrive(work: Work, { episode_id, residence_id, facility_type }: Arrival, day: string, site_id?: string) {
  if (facility_type !== 'psychiatric_residential') return;
  await work.start(facility, residence_id, (existing) => (existing ? [] : [recorded({ site_id })]), undefined);
  await review(work, residence_id);
  if (await work.find(stay, episode_id)) return;
  const assessment_due_date = addDays(day, await settingOf(work, assessmentDays));
  const dueAt = startOfDay(await timeZoneOf(work, site_id), addDays(assessment_due_date, 1));
  await work.append(
    stay,
    episode_id,
    stayBegun({ episode_id, residence_id, assessment_due_date, has_level_of_care: false }),
  );
  work.schedule(watchAssessment, { id: episode_id, dueAt }, dueAt);
}

async function depart({ find, append }: Work, episodeId: string, discharge_date: string): Promise<void> {
  const state = await find(stay, episodeId);
  if (state && !state.discharge_date) await append(stay, episodeId, stayNoted({ discharge_date }));
}

export const facilityReactions = [
  react(rhResidentAdmitted, ({ payload, metadata }, work) =>
    arrive(work, payload, payload.admission_date, metadata.site_id),
  ),
  react(rhResidentDischarged, ({ payload }, work) => depart(work, payload.episode_id, payload.discharge_date)),
  react(rhResidentTransferred, ({ payload, metadata }, work) =>
    payload.facility_type === 'psychiatric_residential'
      ? arrive(work, payload, payload.transfer_date, metadata.site_id)
      : depart(work, payload.episode_id, payload.transfer_date),
  ),

  react(clBhrfLocDetermined, ({ payload }, { execute }) =>
    execute(
      stay,
      payload.episode_id,
      (state) => (state.has_level_of_care ? [] : [stayNoted({ has_level_of_care: true })]),
      undefined,
    ),
  ),

  react(clBhrfClinicalAssessmentCompleted, async ({ payload, metadata }, work) => {
    const assessed_on = dayIn(await timeZoneOf(work, metadata.site_id), payload.completed_at);
    await work.execute(
      stay,
      payload.episode_id,
      (state) => (state.assessed_on ? [] : [stayNoted({ assessed_on })]),
      undefined,
    );
  }),

  react(hrStaffingGapFound, ({ payload }, work) =>
    raiseAtSite(work, payload.site_id, 'staffing_gap', payload.coverage_date),
  ),

  react(grIncidentReportOverdue, async ({ payload: { incident_id, due_at }, metadata }, work) => {
    await recordCheck(work, await duty(work, 'incidents'), { result: 'non_compliant', cause: 'late_report' });
    await raiseAtSite(work, metadata.site_id, 'incident_timeframe', incident_id, due_at);
  }),
];
