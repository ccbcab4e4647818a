import { assessmentCompleted, clReviewDeterminationRecorded } from '@hearth/contracts';
import { addDays, derivedId, instantAt, known, type Outcome, timeZoneOf, todayAt, type Work } from '@hearth/platform';
import { reviewCharges } from '../charges/review.ts';
import { primaryOn } from '../coverages/coverage.ts';
import { currentIdOf } from '../patients/patient.ts';
import { payer } from '../payers/payer.ts';
import { react, timer } from '../toolkit.ts';
import {
  type Authorization,
  authorization,
  authorizationsOf,
  determine,
  open,
  WARNING_DAYS,
  warn,
} from './authorization.ts';

const WARNING_TIME = '06:00';
const PROPOSED_DAYS = 30;

export const warnOfExpiry = timer<{ id: string }>('warn_of_authorization_expiry', async ({ id }, work) =>
  work.execute(authorization, id, warn, await todayAt(work, undefined)),
);

/** After any change of terms: sets the warnings, and looks again at the days that are held. */
export async function follow<Changed extends Outcome<Authorization>>(work: Work, outcome: Changed): Promise<Changed> {
  const { authorization_id: id, patient_id, status, expiration_date } = outcome.state;
  const timeZone = await timeZoneOf(work, undefined);
  for (const days of status === 'active' ? WARNING_DAYS : [])
    work.schedule(warnOfExpiry, { id }, instantAt(timeZone, addDays(expiration_date, -days), WARNING_TIME));
  work.schedule(reviewCharges, { patientId: patient_id });
  return outcome;
}

export const reactions = [
  react(clReviewDeterminationRecorded, async ({ payload }, work) => {
    if (!(await work.find(authorization, payload.authorization_id))) return;
    const outcome = await work.execute(authorization, payload.authorization_id, determine, {
      reviewId: payload.review_id,
      determination: known(payload.determination),
      days: payload.approved_days,
      through: payload.approved_through_date,
    });
    await follow(work, outcome);
  }),

  // A recommended level of care for which the payer wants to be asked first.
  react(assessmentCompleted, async ({ payload: { level_of_care_recommendation: service_type, ...payload } }, work) => {
    const id = derivedId(payload.assessment_id, 'authorization');
    if (!service_type || (await work.find(authorization, id))) return;
    const patient_id = await currentIdOf(work, payload.patient_id);
    const today = await todayAt(work, undefined);
    const payer_id = (await primaryOn(work, patient_id, today))?.payer_id;
    if (!payer_id || !(await work.load(payer, payer_id)).authorization_required_for.includes(service_type)) return;
    const isInHand = (each: Authorization) =>
      each.service_type === service_type && each.status !== 'denied' && each.expiration_date >= today;
    if ((await authorizationsOf(work, patient_id, payer_id)).some(isInHand)) return;
    const span = { effective_date: today, expiration_date: addDays(today, PROPOSED_DAYS - 1) };
    await work.start(authorization, id, open, {
      id,
      patient_id,
      payer_id,
      service_type,
      ...span,
      authorized_units: 0,
      status: 'required',
    });
  }),
];
