import { pmPatientMerged } from '@hearth/contracts';
import type { AggregateBuilder, NewEvent, Work } from '@hearth/platform';
import { appointment } from '../appointments/appointment.ts';
import { encounter } from '../encounters/encounter.ts';
import { referral } from '../referrals/referral.ts';
import { type Db, react } from '../toolkit.ts';
import { entry } from '../waitlist/entry.ts';
import { currentIdOf, moved } from './patient.ts';

interface PatientTable {
  findMany(args: { where: { patient_id: string } }): PromiseLike<{ stream_id: string }[]>;
}

const mover =
  <State, Event extends NewEvent>(
    records: AggregateBuilder<State, Event | ReturnType<typeof moved>>,
    table: (db: Db) => PatientTable,
  ) =>
  async (work: Work<Db>, from: string, patient_id: string) => {
    const rows = await work.query(`${records.type} of ${from}`, async (db) =>
      table(db).findMany({ where: { patient_id: from } }),
    );
    await Promise.all(rows.map(({ stream_id }) => work.append(records, stream_id, moved({ patient_id }))));
  };

const movers = [
  mover(appointment, (db) => db.appointments),
  mover(encounter, (db) => db.encounters),
  mover(entry, (db) => db.waitlist_entries),
  mover(referral, (db) => db.referrals),
];

/** After the merge has committed, so that it also finds a record that was being written at that moment. */
export const moveRecords = react(pmPatientMerged, async ({ payload }, work) => {
  const survivorId = await currentIdOf(work, payload.survivor_patient_id);
  for (const move of movers) await move(work, payload.merged_patient_id, survivorId);
});
