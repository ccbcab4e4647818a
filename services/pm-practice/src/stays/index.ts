import {
  clBhrfClinicalAssessmentCompleted,
  clBhrfLocDetermined,
  Id,
  Instant,
  IsoDate,
  Page,
  paging,
  rhEpisodeCorrected,
  rhResidentAdmitted,
  rhResidentDischarged,
  rhResidentTransferred,
  Shape,
} from '@hearth/contracts';
import { consumer, type EventOf, type Feature, known, pageOf, plainRows, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { resident, stayed } from '../patients/residents.ts';
import { sumOf } from '../records/sums.ts';
import { type Db, query, react, stateView } from '../toolkit.ts';
import { accrue, chargeNight, registerResident, reviewLeadDays } from './accrual.ts';
import { began, dated, isEverTreatment, noted, stay, transferred } from './stay.ts';

const { Optional } = Type;

async function change(work: Work<Db>, episodeId: string, event: EventOf<typeof stay>): Promise<void> {
  await work.append(stay, episodeId, event);
  await accrue(work, episodeId, { hasChanged: true });
}

const fromHousing = [
  react(rhResidentAdmitted, async ({ payload, metadata: { site_id } }, work) => {
    const { episode_id, resident_profile_id, residence_id, admission_date } = payload;
    if (await work.find(stay, episode_id)) return;
    const first = { residence_id, site_id, facility_type: known(payload.facility_type) };
    await work.append(resident, resident_profile_id, stayed({ episodeId: episode_id }));
    await change(
      work,
      episode_id,
      began({ resident_profile_id, admission_date, first, is_urgent: payload.urgency === 'urgent' }),
    );
  }),

  react(rhResidentTransferred, async ({ payload, metadata: { site_id } }, work) => {
    const { episode_id, residence_id, transfer_date: from } = payload;
    await work.load(stay, episode_id);
    await change(
      work,
      episode_id,
      transferred({ from, residence_id, site_id, facility_type: known(payload.facility_type) }),
    );
  }),

  react(rhResidentDischarged, async ({ payload: { episode_id, discharge_date } }, work) => {
    const { admission_date } = await work.load(stay, episode_id);
    await change(work, episode_id, dated({ admission_date, discharge_date }));
  }),

  react(rhEpisodeCorrected, async ({ payload: { episode_id, admission_date, discharge_date } }, work) => {
    await work.load(stay, episode_id);
    await change(work, episode_id, dated({ admission_date, discharge_date }));
  }),
];

// What a payer asks about when it reviews a stay.
const fromChart = [
  react(clBhrfLocDetermined, ({ payload }, { execute }) =>
    execute(stay, payload.episode_id, () => [noted({ loc_determined_at: payload.determined_at })], undefined),
  ),
  react(clBhrfClinicalAssessmentCompleted, ({ payload }, { execute }) =>
    execute(stay, payload.episode_id, () => [noted({ assessment_completed_at: payload.completed_at })], undefined),
  ),
];

const list = query({
  path: '/stays',
  summary: 'List the stays in residential treatment, which are billed by the day, latest first',
  permission: 'pm.charges.read',
  query: Shape({ patient_id: Optional(Id), ...paging }),
  response: Page({
    stays: Type.Array(
      Shape({
        episode_id: Id,
        patient_id: Optional(Id),
        admission_date: IsoDate,
        discharge_date: Optional(IsoDate),
        is_urgent: Type.Boolean(),
        loc_determined_at: Optional(Instant),
        assessment_completed_at: Optional(Instant),
        days_charged: Type.Integer(),
        days_held: Type.Integer(),
      }),
    ),
  }),
  async handle({ query }, db) {
    const [where, { window, counts }] = [{ patient_id: query.patient_id }, pageOf(query)];
    const rows = await db.stays.findMany({
      where,
      orderBy: [{ admission_date: 'desc' }, { episode_id: 'desc' }],
      ...window,
    });
    const groups = await db.charges.groupBy({
      by: ['episode_id', 'status'],
      where: { episode_id: { in: rows.map((row) => row.episode_id) }, status: { not: 'void' } },
      _count: true,
    });
    const days = (id: string, isHeld: boolean) =>
      sumOf(groups, (group) => (group.episode_id === id && (group.status === 'held') === isHeld ? group._count : 0));
    const stays = plainRows(rows).map((row) => ({
      ...row,
      days_charged: days(row.episode_id, false),
      days_held: days(row.episode_id, true),
    }));
    return { stays, ...counts(await db.stays.count({ where })) };
  },
});

export const stays: Feature = {
  aggregates: [stay],
  views: [stateView('stays', stay, (state) => (isEverTreatment(state) ? [state] : []))],
  routes: [list],
  jobs: [chargeNight, registerResident],
  consumers: [consumer('stays', [...fromHousing, ...fromChart])],
  moduleSettings: [reviewLeadDays],
};
