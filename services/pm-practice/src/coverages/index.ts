import { ById, Choice, Id, IsoDate, Label, Shape, Version } from '@hearth/contracts';
import {
  about,
  type Feature,
  fromJson,
  invalid,
  type Outcome,
  plain,
  recordOf,
  refuse,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { reviewCharges } from '../charges/review.ts';
import { currentIdOf, ofPatient } from '../patients/patient.ts';
import { payer } from '../payers/payer.ts';
import { Identifier } from '../records/codes.ts';
import { endsBeforeStart, insist } from '../records/guards.ts';
import { collection, command, type Db, stateView } from '../toolkit.ts';
import { added, type Coverage, coverage, coveragesOf, overlaps, ranks, revised, Subscriber } from './coverage.ts';

const { Optional } = Type;

const card = {
  member_id: Optional(Identifier(80)),
  group_number: Optional(Identifier(50)),
  subscriber: Optional(Subscriber),
};
const term = { rank: Optional(Choice(ranks)), start_date: IsoDate, end_date: Optional(IsoDate) };

const coverageEntity = collection(
  Shape({
    coverage_id: Id,
    organization_id: Id,
    patient_id: Id,
    payer_id: Id,
    ...term,
    rank: Label(ranks),
    ...card,
    version: Version,
  }),
  {
    type: 'pm_coverage',
    label: 'Coverage',
    path: '/coverages',
    idField: 'coverage_id',
    notFound: 'COVERAGE_NOT_FOUND',
    permissions: { view: 'pm.coverages.read', update: 'pm.coverages.update' },
    hideable: ['member_id', 'group_number', 'subscriber'],
    auditsReads: true,
    ...ofPatient,
    table: (db) => db.coverages,
    present: (rows) =>
      rows.map((row) => ({
        ...plain(row),
        subscriber: row.subscriber ? fromJson(Subscriber, row.subscriber) : undefined,
      })),
    list: {
      summary: "List patients' coverage, latest first",
      filters: { patient_id: Id, payer_id: Id },
      orderBy: [{ start_date: 'desc' }],
    },
  },
);

/** Judges coverage as it now stands, and has the patient's open charges priced by it. */
async function accept(work: Work<Db>, outcome: Outcome<Coverage>) {
  const own = outcome.state;
  insist(endsBeforeStart('end_date', own.start_date, own.end_date));
  if (!own.member_id && (await work.load(payer, own.payer_id)).kind !== 'self_pay')
    throw invalid([{ field: 'member_id', problem: 'is required' }]);
  const other = (await coveragesOf(work, own.patient_id)).find(
    (each) => each.coverage_id !== own.coverage_id && each.rank === own.rank && overlaps(each, own),
  );
  if (other) throw refuse('COVERAGE_OVERLAPS', { coverage_id: other.coverage_id });
  work.schedule(reviewCharges, { patientId: own.patient_id });
  return recordOf(work, outcome);
}

export const coverages: Feature = {
  aggregates: [coverage],
  views: [stateView('coverages', coverage, (state) => [state])],
  entities: [coverageEntity],
  routes: [
    coverageEntity.list,
    command({
      method: 'POST',
      path: '/coverages',
      summary: 'Record who pays for a patient from a day on. It is primary unless said otherwise',
      permission: 'pm.coverages.create',
      body: Shape({ patient_id: Id, payer_id: Id, ...term, ...card }),
      status: 201,
      writes: coverageEntity,
      response: coverageEntity.Record,
      async handle({ body: { member_id, group_number, subscriber, rank = 'primary', ...rest } }, work) {
        const patient_id = await currentIdOf(work, rest.patient_id);
        await work.load(payer, rest.payer_id);
        const event = added({ ...rest, patient_id, rank }, about(patient_id, { member_id, group_number, subscriber }));
        return accept(work, await work.append(coverage, work.newId(), event));
      },
    }),

    command({
      method: 'PATCH',
      path: '/coverages/:id',
      summary: 'Correct coverage, or end it',
      permission: 'pm.coverages.update',
      params: ById,
      target: coverage,
      body: Shape({ ...term, start_date: Optional(IsoDate), ...card }),
      writes: coverageEntity,
      response: coverageEntity.Record,
      async handle({ params: { id }, body }, work) {
        const before = await work.load(coverage, id);
        const {
          member_id = before.member_id,
          group_number = before.group_number,
          subscriber = before.subscriber,
          ...rest
        } = body;
        const event = revised(rest, about(before.patient_id, { member_id, group_number, subscriber }));
        return accept(work, await work.append(coverage, id, event));
      },
    }),
  ],
};
