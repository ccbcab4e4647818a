import {
  ById,
  ConversionDetails,
  ceScreeningCompleted,
  rhApplicantWaitlisted,
  rhBedOffered,
  rhWaitlistEntryClosed,
} from '@hearth/contracts';
import { found, known, refuse, type Work } from '@hearth/platform';
import { contact } from '../contacts/contact.ts';
import { react, serviceRoute } from '../toolkit.ts';
import { convert, isOpen, lead, type News, noteOutcome, unfitToConvert } from './lead.ts';

const RECEIVERS = { resident: 'rh', patient: 'pm' } as const;

/** No topic carries a name, so the receiver of a conversion comes here for it. */
export const conversionDetails = serviceRoute({
  method: 'GET',
  path: '/service/conversions/:id',
  summary: 'The details of a converted lead, for the core that it was converted for',
  callers: Object.values(RECEIVERS),
  params: ById,
  response: ConversionDetails,
  handle: ({ params }, { inspect, caller }) =>
    inspect(async ({ load }) => {
      const { converted_to, contact_id, is_urgent } = await load(lead, params.id);
      if (!converted_to || RECEIVERS[converted_to] !== caller.core) throw refuse('LEAD_NOT_FOUND');
      const details = found((await load(contact, contact_id)).details, 'PERSON_ERASED');
      return { ...details, date_of_birth: found(details.date_of_birth, 'CONTACT_INCOMPLETE'), contact_id, is_urgent };
    }),
});

/** Housing keeps the waitlist for beds, so a residential lead goes there to wait too. An escalation waits for a person. */
const convertWhenScreened = react(ceScreeningCompleted, async ({ payload }, work) => {
  const to = known(payload.program_type) === 'residential' ? 'resident' : 'patient';
  const goesOn = payload.disposition === 'proceed' || (payload.disposition === 'waitlist' && to === 'resident');
  if (!goesOn || payload.needs_clinical_escalation) return;
  const state = await work.load(lead, payload.lead_id);
  const person = await work.load(contact, state.contact_id);
  if (!isOpen(state) || state.screening_id !== payload.screening_id || unfitToConvert(person)) return;
  await work.execute(lead, payload.lead_id, convert, { to, by: payload.screener_id, person });
});

interface EntryEvent {
  readonly payload: { readonly lead_id?: string; readonly episode_id?: string };
  readonly metadata: { readonly stream_version: number };
}

async function note({ execute }: Work, { payload, metadata }: EntryEvent, outcome: News['outcome']): Promise<void> {
  const { lead_id, episode_id } = payload;
  if (lead_id)
    await execute(lead, lead_id, noteOutcome, { outcome, episode_id, entryVersion: metadata.stream_version });
}

export const conversionReactions = [
  convertWhenScreened,
  react(rhApplicantWaitlisted, (event, work) => note(work, event, 'waitlisted')),
  react(rhBedOffered, (event, work) => note(work, event, 'bed_offered')),
  react(rhWaitlistEntryClosed, (event, work) => note(work, event, known(event.payload.outcome))),
];
