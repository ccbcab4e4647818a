import { pmPatientMerged } from '@hearth/contracts';
import type { AggregateBuilder, NewEvent, Work } from '@hearth/platform';
import { appointment } from '../appointments/appointment.ts';
import { authorization } from '../authorizations/authorization.ts';
import { charge } from '../charges/charge.ts';
import { reviewCharges } from '../charges/review.ts';
import { claim } from '../claims/claim.ts';
import { coverage } from '../coverages/coverage.ts';
import { denial } from '../denials/denial.ts';
import { check } from '../eligibility/check.ts';
import { encounter } from '../encounters/encounter.ts';
import { payment } from '../payments/payment.ts';
import { referral } from '../referrals/referral.ts';
import { stay } from '../stays/stay.ts';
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
  mover(coverage, (db) => db.coverages),
  mover(check, (db) => db.eligibility_checks),
  mover(authorization, (db) => db.authorizations),
  mover(stay, (db) => db.stays),
  mover(charge, (db) => db.charges),
  mover(claim, (db) => db.claims),
  mover(denial, (db) => db.denials),
  mover(payment, (db) => db.payments),
];

/** After the merge has committed, so that it also finds a record that was being written at that moment. */
export const moveRecords = react(pmPatientMerged, async ({ payload }, work) => {
  const survivorId = await currentIdOf(work, payload.survivor_patient_id);
  for (const move of movers) await move(work, payload.merged_patient_id, survivorId);
  work.schedule(reviewCharges, { patientId: survivorId });
});
