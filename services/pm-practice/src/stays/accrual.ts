import {
  addDays,
  daysBetween,
  derivedId,
  type Job,
  moduleSetting,
  Refusal,
  settingOf,
  startOfDay,
  timeZoneOf,
  todayAt,
  type Work,
} from '@hearth/platform';
import { askForReview, authorization, authorizationsOf } from '../authorizations/authorization.ts';
import { charge, placed } from '../charges/charge.ts';
import { PLACES } from '../charges/coding.ts';
import { captureCharge, dropCharge, repriceCharge } from '../charges/pricing.ts';
import { reviewCharges } from '../charges/review.ts';
import { enrol, linkResident, patientIdOf, residentDetails } from '../patients/residents.ts';
import { type Db, job, timer } from '../toolkit.ts';
import { accrued, isCharged, isEverTreatment, isTreatment, placeOn, type Stay, stay, staysOf } from './stay.ts';

/** No payer takes a claim for an older night. */
const MAX_NIGHTS_BACK = 366;

export const reviewLeadDays = moduleSetting({
  key: 'pm.continued_stay_review_days',
  description: 'Ask for a continued-stay review when an authorization has this many days left',
  default: 3,
  minimum: 1,
  maximum: 30,
});

async function watch(work: Work<Db>, state: Stay, patientId: string): Promise<void> {
  const place = state.transfers.at(-1) ?? state.first;
  if (state.discharge_date || !isTreatment(place)) return;
  const last = (await authorizationsOf(work, patientId, undefined)).findLast(
    (each) =>
      each.status === 'active' && each.service_type === 'residential' && each.expiration_date >= state.admission_date,
  );
  const [today, leadDays] = [await todayAt(work, place.site_id), await settingOf(work, reviewLeadDays)];
  if (last)
    await work.execute(authorization, last.authorization_id, askForReview, {
      today,
      leadDays,
      residenceId: place.residence_id,
    });
}

/** Asks for a continued-stay review of any stay of theirs whose authorized days are running out. */
export async function watchStaysOf(work: Work<Db>, patientId: string): Promise<void> {
  for (const state of await staysOf(work, patientId)) await watch(work, state, patientId);
}

const chargeIdOf = ({ episode_id }: Stay, day: string) => derivedId(episode_id, 'night', day);

/** Makes a night's charge agree with the stay. One that is on a claim is only marked, for the work list. */
async function settleNight(
  work: Work<Db>,
  state: Stay,
  patient_id: string,
  day: string,
  isDue: boolean,
): Promise<void> {
  const id = chargeIdOf(state, day);
  const existing = await work.find(charge, id);
  if (!existing) {
    const { site_id } = placeOn(state, day);
    const service = { modifiers: [], place: PLACES.psychiatric_residential };
    if (isDue)
      await captureCharge(work, id, {
        source: 'per_diem',
        patient_id,
        site_id,
        episode_id: state.episode_id,
        service_date: day,
        service,
      });
    return;
  }
  const wasVoidedByHand = existing.status === 'void' && !existing.is_outside_stay;
  if (existing.is_outside_stay !== isDue || wasVoidedByHand) return;
  await work.append(charge, id, placed({ is_outside_stay: !isDue }));
  if (existing.status !== 'billed') await (isDue ? repriceCharge(work, id) : dropCharge(work, id));
}

/** Charges the nights that are over. After a change to the stay it looks at all of them again. */
export async function accrue(
  work: Work<Db>,
  episodeId: string,
  { hasChanged }: { hasChanged: boolean },
): Promise<void> {
  const state = await work.load(stay, episodeId);
  if (!isEverTreatment(state)) return;
  const patient_id = await patientIdOf(work, state.resident_profile_id);
  if (!patient_id) return work.schedule(registerResident, { episodeId });

  const { site_id } = state.transfers.at(-1) ?? state.first;
  const today = await todayAt(work, site_id);
  const [doneFrom = state.admission_date, doneUntil = state.admission_date] = state.accrued ?? [];
  const earliest = doneFrom < state.admission_date ? doneFrom : state.admission_date;
  const wanted = hasChanged ? earliest : doneUntil;
  const count = Math.max(0, Math.min(daysBetween(wanted, today), MAX_NIGHTS_BACK));
  const days = Array.from({ length: count }, (_, index) => addDays(today, index - count));
  await Promise.all(days.map((day) => work.find(charge, chargeIdOf(state, day))));
  for (const day of days) await settleNight(work, state, patient_id, day, isCharged(state, day, today));
  await watch(work, state, patient_id);
  // Another admission date moves the exempt days, and a night that is dropped gives its unit back.
  if (hasChanged) work.schedule(reviewCharges, { patientId: patient_id });

  const dueOn = state.discharge_date && state.discharge_date <= today ? state.dueOn : addDays(today, 1);
  if (dueOn && dueOn !== state.dueOn)
    work.schedule(chargeNight, { episodeId }, startOfDay(await timeZoneOf(work, site_id), dueOn));
  await work.append(stay, episodeId, accrued({ patient_id, accrued: [earliest, today], dueOn }));
}

interface OfStay {
  readonly episodeId: string;
}

export const chargeNight: Job<OfStay, Db> = timer<OfStay>('charge_night', ({ episodeId }, work) =>
  accrue(work, episodeId, { hasChanged: false }),
);

/** Whoever is admitted for treatment is a patient, under the id that housing has for them. */
export const registerResident: Job<OfStay, Db> = job<OfStay>(
  'register_resident',
  async ({ episodeId }, { api, inspect, finish }) => {
    const { resident_profile_id: id } = await inspect(({ load }) => load(stay, episodeId));
    const details = await residentDetails(await api(), id).catch((error: unknown) => {
      if (!(error instanceof Refusal && error.code === 'PERSON_ERASED')) throw error;
    });
    if (!details) return;
    await finish(async (work) => {
      if (!(await patientIdOf(work, id))) {
        await enrol(work, id, details);
        await linkResident(work, id, id);
      }
      await accrue(work, episodeId, { hasChanged: true });
    });
  },
);
