import { Choice, Id, Instant, IsoDate, Label, pmEligibilityVerified, Shape, Version } from '@hearth/contracts';
import {
  addMinutes,
  addMonths,
  type Feature,
  found,
  fromJson,
  notice,
  outOfRange,
  plain,
  recordOf,
  refuse,
  todayAt,
  type Work,
} from '@hearth/platform';
import { type Static, Type } from 'typebox';
import type { eligibility_checksModel } from '../../prisma/generated/models.ts';
import { openBatch } from '../batches/sending.ts';
import { missingFor } from '../claims/parties.ts';
import { coveragesOn } from '../coverages/coverage.ts';
import { currentIdOf, ofPatient } from '../patients/patient.ts';
import { payer } from '../payers/payer.ts';
import { insist } from '../records/guards.ts';
import { collection, command, type Db, route, stateView } from '../toolkit.ts';
import { Answer } from '../x12/read-271.ts';
import { answer, asked, check, checkStatuses, checksOfMonth, isConclusive } from './check.ts';

const { Optional } = Type;

/** An answer stands for this long, and an inquiry that has none is waited for this long, before the payer is asked again. */
const FRESH_MINUTES = 24 * 60;

const shown = (row: eligibility_checksModel) => ({
  ...plain(row),
  answer: row.answer ? fromJson(Answer, row.answer) : undefined,
});

const checkEntity = collection(
  Shape({
    check_id: Id,
    organization_id: Id,
    patient_id: Id,
    payer_id: Id,
    coverage_id: Id,
    service_date: IsoDate,
    status: Label(checkStatuses),
    check_type: Label(['batch', 'manual']),
    batch_id: Optional(Id),
    asked_at: Instant,
    answered_at: Optional(Instant),
    answer: Optional(Answer),
    version: Version,
  }),
  {
    type: 'pm_eligibility_check',
    label: 'Eligibility check',
    path: '/eligibility-checks',
    idField: 'check_id',
    notFound: 'ELIGIBILITY_CHECK_NOT_FOUND',
    permissions: { view: 'pm.eligibility.read', update: 'pm.eligibility.update' },
    ...ofPatient,
    table: (db) => db.eligibility_checks,
    present: (rows) => rows.map(shown),
    list: {
      summary: 'List eligibility checks, latest first',
      filters: { patient_id: Id, status: Choice(checkStatuses) },
      orderBy: [{ asked_at: 'desc' }],
    },
  },
);

const Question = Shape({ patient_id: Id, payer_id: Id, service_date: Optional(IsoDate) });

const Result = Shape({
  eligible: Type.Boolean(),
  status: Label(['unchecked', ...checkStatuses]),
  check_id: Optional(Id),
  batch_id: Optional(Id),
  benefit_summary: Optional(Answer),
  eligibility_dates: Optional(Shape({ start: IsoDate, end: IsoDate })),
  raw_271_ref: Optional(Type.String()),
});

type Known = Pick<ReturnType<typeof shown>, 'check_id' | 'status' | 'batch_id' | 'answer'>;

function resultOf(latest: Known | undefined): Static<typeof Result> {
  const { check_id, status = 'unchecked', batch_id, answer } = latest ?? {};
  const { start, end } = answer ?? {};
  return {
    eligible: status === 'active_coverage',
    status,
    check_id,
    batch_id,
    benefit_summary: answer,
    eligibility_dates: start && end ? { start, end } : undefined,
    raw_271_ref: answer && batch_id && `/api/v1/pm/eligibility-checks/${check_id}`,
  };
}

async function subjectOf(work: Work<Db>, question: Static<typeof Question>) {
  const patient_id = await currentIdOf(work, question.patient_id);
  const { payer_id } = await work.load(payer, question.payer_id);
  const today = await todayAt(work, undefined);
  const { service_date = today } = question;
  insist(outOfRange('service_date', service_date, addMonths(today, -24), addMonths(today, 12)));
  const covering = await coveragesOn(work, patient_id, service_date);
  const { coverage_id } = found(
    covering.find((each) => each.payer_id === payer_id),
    'COVERAGE_NOT_FOUND',
  );
  const rows = await work.query(`checks of ${coverage_id} ${service_date}`, (db) =>
    checksOfMonth(db, coverage_id, service_date),
  );
  return { subject: { patient_id, payer_id, coverage_id, service_date }, earlier: rows.map(shown) };
}

const asking = { path: '/eligibility', requestsPerMinute: 60, response: Result } as const;

export const eligibility: Feature = {
  aggregates: [check],
  views: [stateView('eligibility_checks', check, (state) => [state])],
  entities: [checkEntity],
  notices: [
    notice(pmEligibilityVerified, {
      title: "A payer did not confirm a patient's coverage",
      link: '/pm/eligibility-checks/{check_id}',
      when: { field: 'eligible', operator: 'equals', value: false },
      to: { roles: ['front_desk', 'biller'] },
    }),
  ],
  routes: [
    checkEntity.list,
    route({
      ...asking,
      method: 'GET',
      summary: 'What the payer last said of a patient, for the month of a day',
      permission: 'pm.eligibility.read',
      query: Question,
      async handle({ query }, { inspect }) {
        const { earlier } = await inspect((work) => subjectOf(work, query));
        return resultOf(earlier.find(isConclusive) ?? earlier[0]);
      },
    }),

    command({
      ...asking,
      method: 'POST',
      summary:
        'Ask the payer with a 270, unless it was asked in the last day. The status is pending until its 271 comes',
      permission: 'pm.eligibility.create',
      body: Question,
      async handle({ body }, work) {
        const { subject, earlier } = await subjectOf(work, body);
        const [latest] = earlier;
        const stands = latest && (isConclusive(latest) || latest.status === 'pending');
        if (stands && addMinutes(latest.asked_at, FRESH_MINUTES) > work.now) return resultOf(latest);
        const missing = await missingFor(work, subject);
        if (missing.length > 0) throw refuse('CLAIM_INCOMPLETE', { missing });
        const id = work.newId();
        const { batch_id } = (await openBatch(work, '270', subject.payer_id, [id])).state;
        return resultOf((await work.append(check, id, asked({ ...subject, check_type: 'batch', batch_id }))).state);
      },
    }),

    command({
      method: 'POST',
      path: '/eligibility-checks',
      summary: 'Record what a payer said by telephone or on its portal',
      permission: 'pm.eligibility.create',
      body: Shape({ ...Question.properties, eligible: Type.Boolean() }),
      status: 201,
      writes: checkEntity,
      response: checkEntity.Record,
      async handle({ body }, work) {
        const { subject } = await subjectOf(work, body);
        const id = work.newId();
        await work.append(check, id, asked({ ...subject, check_type: 'manual' }));
        const status = body.eligible ? 'active_coverage' : 'inactive';
        return recordOf(
          work,
          await work.execute(check, id, answer, { status, answer: { benefits: [], reject_codes: [] } }),
        );
      },
    }),
  ],
};
