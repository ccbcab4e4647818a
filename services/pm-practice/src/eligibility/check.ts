import { pmBenefitsParsed, pmEligibilityVerified } from '@hearth/contracts';
import {
  addMonths,
  aggregate,
  asDate,
  type Decision,
  derivedId,
  type EventOf,
  internal,
  published,
  type Row,
} from '@hearth/platform';
import type { eligibility_checksModel } from '../../prisma/generated/models.ts';
import { moved, withData } from '../patients/patient.ts';
import type { Db } from '../toolkit.ts';
import type { Answer, Eligibility } from '../x12/read-271.ts';

export const checkStatuses = ['pending', 'active_coverage', 'inactive', 'not_found', 'error'] as const;

export interface Check extends Row<eligibility_checksModel> {
  readonly check_type: 'batch' | 'manual';
  readonly answer: Answer | undefined;
}

export const asked =
  internal('pm_eligibility_asked').of<
    Pick<Check, 'patient_id' | 'payer_id' | 'coverage_id' | 'service_date' | 'check_type' | 'batch_id'>
  >();
export const verified = published(pmEligibilityVerified).withPersonal<Answer>();
export const parsed = published(pmBenefitsParsed);

export const check = aggregate<Check>('eligibility_check', { notFound: 'ELIGIBILITY_CHECK_NOT_FOUND' })
  .startsWith(asked, ({ streamId, data, recordedAt }) => ({
    check_id: streamId,
    ...data,
    status: 'pending',
    asked_at: recordedAt,
    answer: undefined,
  }))
  .on(verified, (state, { data, personal, recordedAt }) => ({
    ...state,
    status: data.response_status,
    answered_at: recordedAt,
    answer: personal,
  }))
  .on(parsed)
  .on(moved, withData);

const monthOf = (day: string) => `${day.slice(0, 7)}-01`;

/** An inquiry takes one answer. */
export function answer(
  state: Check,
  { status, answer }: Omit<Eligibility, 'references'>,
): Decision<EventOf<typeof check>> {
  if (state.status !== 'pending') return [];
  const { check_id, patient_id, check_type, coverage_id: policy_id } = state;
  const next_check_due = new Date(addMonths(monthOf(state.service_date), 1)).toISOString();
  const result = { eligible: status === 'active_coverage', response_status: status, next_check_due };
  const verdict = verified(
    { check_id, patient_id, policy_id, check_type, ...result },
    { subjectId: patient_id, details: answer },
  );
  if (answer.benefits.length === 0) return [verdict];
  const service_types_parsed = [...new Set(answer.benefits.flatMap(({ service_types }) => service_types))].slice(
    0,
    200,
  );
  const isComplete = answer.benefits.every(({ amount, percent }) => amount !== undefined || percent !== undefined);
  return [
    verdict,
    parsed({
      eligibility_check_id: check_id,
      patient_id,
      service_types_parsed,
      parsing_confidence: isComplete ? (service_types_parsed.length > 0 ? 'high' : 'medium') : 'low',
      benefit_detail_ids: answer.benefits.map((_, index) => derivedId(check_id, index)),
    }),
  ];
}

/** Coverage is granted by the month, so a check speaks for the month of its day. Latest first. */
export const checksOfMonth = (db: Db, coverage_id: string, day: string) =>
  db.eligibility_checks.findMany({
    where: { coverage_id, service_date: { gte: asDate(monthOf(day)), lt: asDate(addMonths(monthOf(day), 1)) } },
    orderBy: { check_id: 'desc' },
    take: 50,
  });

export const isConclusive = ({ status }: { status: string }) => status === 'active_coverage' || status === 'inactive';
