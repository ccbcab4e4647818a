import { type EncounterDetails, encounterCompleted, telehealthSessionCompleted } from '@hearth/contracts';
import { addMinutes, aggregate, internal, invalid, refuse, timeZoneOf, type Work } from '@hearth/platform';
import { chartOf } from '../charts/chart.ts';
import { putInBasket } from '../in-basket/item.ts';
import { react } from '../toolkit.ts';
import { type Draft, note, type Writing, write } from './note.ts';

/** What is known here of one of the practice's encounters. It has one note, and so one charge. */
interface Visit {
  readonly noteId?: string;
  readonly callMinutes?: number;
}

const noted = internal('cl_visit_noted').of<Visit>();

export const visit = aggregate<Visit>('visit').startsWith(noted, ({ data }, state) => ({ ...state, ...data }));

async function noteOf(work: Work, encounterId: string) {
  const noteId = (await work.find(visit, encounterId))?.noteId;
  const state = noteId ? await work.load(note, noteId) : undefined;
  return state?.status === 'discarded' ? undefined : state;
}

export async function openNote(work: Work, id: string, draft: Draft) {
  const existing = await noteOf(work, draft.encounter_id);
  if (existing) throw refuse('ENCOUNTER_HAS_NOTE', { field: 'encounter_id' });
  await work.append(visit, draft.encounter_id, noted({ noteId: id }));
  return work.start(note, id, write, draft);
}

export const OFFICE = '11';

/** The encounter says who, when and where. What the author gives takes its place. */
export async function draftFor(work: Work, encounter: EncounterDetails, writing: Writing): Promise<Draft> {
  const { encounter_id, provider_id, site_id, service_date, started_at, telehealth_modality } = encounter;
  const timeZone = await timeZoneOf(work, site_id);
  const clock = (instant: string) =>
    new Date(instant).toLocaleTimeString('en-GB', { timeZone, hour: '2-digit', minute: '2-digit', hourCycle: 'h23' });
  const callMinutes = (await work.find(visit, encounter_id))?.callMinutes;
  const endedAt = callMinutes ? addMinutes(started_at, callMinutes) : encounter.ended_at;
  const end_time = writing.end_time ?? (endedAt && clock(endedAt));
  if (!end_time) throw invalid([{ field: 'end_time', problem: 'is required while the encounter is open' }]);
  const isPeer = encounter.visit_type === 'peer';
  return {
    chart_id: (await chartOf(work, encounter.patient_id)).chart_id,
    note_type: isPeer ? 'peer' : 'progress',
    encounter_id,
    provider_id,
    site_id,
    service_date,
    is_telehealth: telehealth_modality !== undefined,
    begin_time: clock(started_at),
    place_of_service: telehealth_modality ? (encounter.patient_location === 'home' ? '10' : '02') : OFFICE,
    cpt_code: isPeer ? PEER_SUPPORT : undefined,
    ...writing,
    end_time,
  };
}

export const PEER_SUPPORT = 'H0038';

export const visitReactions = [
  react(encounterCompleted, async ({ payload: { encounter_id, patient_id }, metadata }, work) => {
    if ((await noteOf(work, encounter_id))?.signed_at) return;
    await putInBasket(work, 'note_due', {
      chart_id: patient_id,
      source_id: encounter_id,
      due_at: addMinutes(metadata.timestamp, 24 * 60),
    });
  }),
  react(telehealthSessionCompleted, async ({ payload: { encounter_id, duration_minutes } }, { append }) => {
    if (encounter_id && duration_minutes) await append(visit, encounter_id, noted({ callMinutes: duration_minutes }));
  }),
];
