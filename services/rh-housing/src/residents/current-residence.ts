import { facilityTypes, Id, IsoDate, Label, Line, OrNull, Shape } from '@hearth/contracts';
import { asDate, plain, refuse, todayAt } from '@hearth/platform';
import { route } from '../toolkit.ts';
import { residentsWhoAre } from './patients.ts';

export const currentResidence = route({
  method: 'GET',
  path: '/current-residence',
  summary: "Where a patient sleeps tonight, or null. A resident's own id serves as well",
  permission: 'rh.beds.view',
  deniedAs: 'FORBIDDEN',
  failedAs: 'INTERNAL_ERROR',
  requestsPerMinute: 60,
  isLimitedPerUser: true,
  auditsReads: true,
  query: Shape({ patient_id: Id }),
  fieldErrors: { patient_id: 'INVALID_PATIENT_ID' },
  response: OrNull(
    Shape({
      episode_id: Id,
      residence_id: Id,
      residence_name: Line(200),
      facility_type: Label(facilityTypes),
      bed_label: Line(50),
      room_number: OrNull(Line(50)),
      unit_label: OrNull(Line(50)),
      admission_date: IsoDate,
    }),
  ),
  async handle({ query: { patient_id } }, { inspect, read }) {
    const { ids, today } = await inspect(async (work) => {
      const { people, isKnown } = await residentsWhoAre(work, patient_id);
      if (!isKnown) throw refuse('PATIENT_NOT_FOUND');
      return { ids: people.map(({ id }) => id), today: asDate(await todayAt(work, people[0]?.siteId)) };
    });
    return read(async (db) => {
      const stay = await db.episodes.findFirst({
        where: {
          resident_profile_id: { in: ids },
          admission_date: { lte: today },
          OR: [{ discharge_date: null }, { discharge_date: { gt: today } }],
        },
      });
      if (!stay) return null;
      const { label, room_number, unit_label } = await db.beds.findFirstOrThrow({ where: { bed_id: stay.bed_id } });
      const { name } = await db.residences.findFirstOrThrow({ where: { residence_id: stay.residence_id } });
      return { ...plain(stay), residence_name: name, bed_label: label, room_number, unit_label };
    });
  },
});
