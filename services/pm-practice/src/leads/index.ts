import {
  type ConversionDetails,
  ceLeadConvertedToPatient,
  ceLeadConvertedToResident,
  ceLeadWaitlisted,
  ceScreeningCompleted,
  pmLeadRegistered,
  rhWaitlistEntryClosed,
} from '@hearth/contracts';
import {
  ApiError,
  addDays,
  aggregate,
  consumer,
  derivedId,
  type Feature,
  internal,
  published,
  todayAt,
  type Work,
} from '@hearth/platform';
import { bookVisit, freeTimes } from '../appointments/booking.ts';
import { currentPatient } from '../patients/patient.ts';
import { enrol, patientIdOf } from '../patients/residents.ts';
import { type Db, job, react } from '../toolkit.ts';
import { close, type Entry, entry, isOpen, joined } from '../waitlist/entry.ts';
import { seat } from '../waitlist/offers.ts';

const INTAKE_MINUTES = 60;
const INTAKE_WITHIN_DAYS = 14;
const MAX_INTAKE_PROVIDERS = 50;

const registered = published(pmLeadRegistered);
const settled = internal('pm_lead_settled').of<object>();

/** Exists once a lead needs nothing more from the practice, so late or repeated news of it changes nothing. */
const lead = aggregate<object>('lead')
  .startsWith(registered, () => ({}))
  .startsWith(settled, () => ({}));

const entryIdOf = (leadId: string) => derivedId(leadId, 'waitlist');

async function queue(work: Work, lead_id: string, reason: Entry['reason']): Promise<void> {
  if (await work.find(lead, lead_id)) return;
  await work.append(entry, entryIdOf(lead_id), joined({ lead_id, reason, is_urgent: false }));
}

async function unqueue(work: Work, leadId: string): Promise<void> {
  if (await work.find(entry, entryIdOf(leadId))) await work.execute(entry, entryIdOf(leadId), close, undefined);
}

/** From tomorrow on, which leaves time to tell the patient. */
async function firstIntakeTime(work: Work<Db>, patientId: string, siteId: string | undefined) {
  const atSite = siteId ? { OR: [{ site_id: siteId }, { site_id: null }] } : {};
  const providers = await work.query(`intakes at ${siteId}`, (db) =>
    db.providers.findMany({
      where: { takes_intakes: true, is_active: true, ...atSite },
      orderBy: { provider_id: 'asc' },
      take: MAX_INTAKE_PROVIDERS,
    }),
  );
  const today = await todayAt(work, siteId);
  for (let ahead = 1; ahead <= INTAKE_WITHIN_DAYS; ahead++) {
    const search = { day: addDays(today, ahead), minutes: INTAKE_MINUTES, patientId };
    const firsts = await Promise.all(
      providers.map(async ({ provider_id }) =>
        (await freeTimes(work, { ...search, providerId: provider_id }))
          .slice(0, 1)
          .map(({ starts_at }) => ({ provider_id, starts_at })),
      ),
    );
    const [first] = firsts.flat().sort((one, other) => one.starts_at.localeCompare(other.starts_at));
    if (first) return { ...first, duration_minutes: INTAKE_MINUTES };
  }
  return undefined;
}

interface Conversion {
  readonly leadId: string;
  readonly siteId?: string;
}

async function takeOn(work: Work<Db>, { leadId, siteId }: Conversion, person: ConversionDetails): Promise<void> {
  if (await work.find(lead, leadId)) return;
  const { contact_id, is_urgent, first_name, last_name, date_of_birth, email, phone } = person;
  const details = { first_name, last_name, date_of_birth, email, phone };
  // Someone who comes back keeps their record, with whatever the practice has corrected in it.
  const patient_id = (await patientIdOf(work, contact_id)) ?? (await enrol(work, contact_id, details)).state.id;
  await work.append(lead, leadId, registered({ lead_id: leadId, patient_id }));
  if (!(await currentPatient(work, patient_id)).details) return;

  const entryId = entryIdOf(leadId);
  const time = await firstIntakeTime(work, patient_id, siteId);
  if (!time) {
    await work.append(entry, entryId, joined({ lead_id: leadId, patient_id, reason: 'intake', is_urgent }));
    return;
  }
  const { state: intake } = await bookVisit(work, time, { patient_id, visit_type: 'intake' });
  const waiting = await work.find(entry, entryId);
  if (waiting && isOpen(waiting)) await seat(work, entryId, intake);
}

const registerLead = job<Conversion>('register_lead', async (conversion, { api, finish }) => {
  try {
    const person = await (await api()).get<ConversionDetails>(`/ce/service/conversions/${conversion.leadId}`);
    await finish((work) => takeOn(work, conversion, person));
  } catch (error) {
    if (!(error instanceof ApiError) || error.code !== 'PERSON_ERASED') throw error;
  }
});

const reactions = [
  react(ceLeadConvertedToPatient, async ({ payload, metadata }, work) =>
    work.schedule(registerLead, { leadId: payload.lead_id, siteId: metadata.site_id }),
  ),

  react(ceScreeningCompleted, async ({ payload }, work) => {
    if (payload.disposition === 'waitlist' && payload.program_type !== 'residential')
      await queue(work, payload.lead_id, 'screening');
  }),

  react(ceLeadConvertedToResident, ({ payload }, work) => unqueue(work, payload.lead_id)),

  // Housing keeps the line for beds. Meanwhile the lead can be offered the interim services of 45 CFR 96.126.
  react(ceLeadWaitlisted, ({ payload }, work) => queue(work, payload.lead_id, 'awaiting_bed')),

  react(rhWaitlistEntryClosed, async ({ payload: { lead_id } }, work) => {
    if (!lead_id || (await work.find(lead, lead_id))) return;
    await work.append(lead, lead_id, settled({}));
    await unqueue(work, lead_id);
  }),
];

export const leads: Feature = { aggregates: [lead], jobs: [registerLead], consumers: [consumer('leads', reactions)] };
