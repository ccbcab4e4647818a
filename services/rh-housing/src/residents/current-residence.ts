import { facilityTypes, Id, IsoDate, Label, Line, OrNull, Shape } from '@hearth/contracts';
import { asDate, plain, refuse, todayAt } from '@hearth/platform';
import { route } from '../toolkit.ts';
import { resident } from './resident.ts';

export const currentResidence = route({
  method: 'GET',
  path: '/current-residence',
  summary: 'Where a person sleeps tonight, or null. A person has one id in every core',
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
    const today = await inspect(async (work) => {
      const person = await work.find(resident, patient_id);
      if (!person) throw refuse('PATIENT_NOT_FOUND');
      return asDate(await todayAt(work, person.siteId));
    });
    return read(async (db) => {
      const stay = await db.episodes.findFirst({
        where: {
          resident_profile_id: patient_id,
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
