import {
  clinicalNoteFinalized,
  isSubstanceUseService,
  peerEncounterFinalized,
  tellsOfSubstanceUse,
} from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, type Row, refuse } from '@hearth/platform';
import type { notesModel } from '../../prisma/generated/models.ts';
import { type Entry, entryOf, type Sealed, sealed } from '../charts/entry.ts';

export const noteTypes = ['progress', 'group', 'peer'] as const;
export const noteStatuses = ['draft', 'awaiting_cosign', 'signed', 'discarded'] as const;

const MAX_ADDENDA = 50;
const MAX_MINUTES = 720;
const DAY_MINUTES = 1440;

export interface Addendum {
  readonly author_id?: string;
  readonly added_at: string;
  readonly text?: string;
}

export interface Note extends Row<notesModel> {
  readonly note_type: (typeof noteTypes)[number];
  readonly status: (typeof noteStatuses)[number];
  readonly modifiers: string[];
  readonly diagnosis_codes: string[];
  readonly addenda: Addendum[];
  /** Its code is not worked out from its length. */
  readonly hasChosenCode: boolean;
}

type Content = Pick<Note, 'narrative' | 'diagnosis_codes'>;
type Service = Pick<
  Note,
  | 'begin_time'
  | 'end_time'
  | 'duration_minutes'
  | 'cpt_code'
  | 'hasChosenCode'
  | 'modifiers'
  | 'place_of_service'
  | 'cosigner_id'
>;
type Visit = Pick<
  Note,
  | 'chart_id'
  | 'note_type'
  | 'encounter_id'
  | 'group_session_id'
  | 'provider_id'
  | 'site_id'
  | 'service_date'
  | 'is_telehealth'
>;

export type Writing = Partial<
  Content & Omit<Service, 'duration_minutes' | 'hasChosenCode'> & Pick<Entry, 'is_protected'>
>;
export type Draft = Visit & Writing & Pick<Note, 'begin_time' | 'end_time' | 'place_of_service'>;

export const drafted = internal('cl_note_drafted').of<Visit & Service>().withPersonal<Sealed<Content>>();
export const revised = internal('cl_note_revised').of<Service>().withPersonal<Sealed<Content>>();
export const discarded = internal('cl_note_discarded').of<object>();
export const signed = internal('cl_note_signed').of<object>();
export const cosigned = internal('cl_note_cosigned').of<object>();
export const amended = internal('cl_note_amended').of<object>().withPersonal<Sealed<{ text: string }>>();
export const finalized = published(clinicalNoteFinalized);
export const peerFinalized = published(peerEncounterFinalized);

export const note = aggregate<Note>('note', { notFound: 'NOTE_NOT_FOUND', siteOf: ({ site_id }) => site_id })
  .startsWith(drafted, (event) => ({
    note_id: event.streamId,
    ...entryOf(event),
    ...event.data,
    status: 'draft',
    diagnosis_codes: [],
    addenda: [],
    ...event.personal,
  }))
  .on(revised, (state, { data, personal }) => ({ ...state, ...data, ...personal }))
  .on(discarded, (state) => ({ ...state, status: 'discarded' }))
  .on(signed, (state, { recordedAt }) => ({
    ...state,
    signed_at: recordedAt,
    status: state.cosigner_id ? 'awaiting_cosign' : 'signed',
  }))
  .on(cosigned, (state, { recordedAt }) => ({ ...state, cosigned_at: recordedAt, status: 'signed' }))
  .on(amended, (state, { personal, recordedAt, userId }) => ({
    ...state,
    is_protected: personal?.is_protected ?? false,
    addenda: [...state.addenda, { author_id: userId, added_at: recordedAt, text: personal?.text }],
  }))
  .on(finalized)
  .on(peerFinalized);

type NoteDecision = Decision<EventOf<typeof note>>;

const minutesOf = (time: string) => Number(time.slice(0, 2)) * 60 + Number(time.slice(3));

/** A service may run past midnight. */
export const minutesBetween = (begin: string, end: string) =>
  (minutesOf(end) - minutesOf(begin) + DAY_MINUTES) % DAY_MINUTES;

/** What is proposed for individual psychotherapy. The practice bills by each payer's own rules. */
const codeFor = (minutes: number) =>
  minutes >= 53 ? '90837' : minutes >= 38 ? '90834' : minutes >= 16 ? '90832' : undefined;

export function serviceOf(draft: Pick<Draft, keyof Writing>): Service | ReturnType<typeof refuse> {
  const { begin_time, end_time, place_of_service, cosigner_id, modifiers = [] } = draft;
  const duration_minutes = minutesBetween(begin_time, end_time);
  const cpt_code = draft.cpt_code ?? codeFor(duration_minutes);
  if (!cpt_code || duration_minutes < 1 || duration_minutes > MAX_MINUTES)
    return refuse('NOTE_TIMES_INVALID', { field: 'end_time' });
  if (isSubstanceUseService(cpt_code)) return refuse('PROCEDURE_CODE_PROTECTED', { field: 'cpt_code' });
  // HF, HG and HH name a substance-use program, and 55, 57 and 58 such a facility.
  if (modifiers.some((each) => /^H[FGH]$/.test(each)))
    return refuse('PROCEDURE_CODE_PROTECTED', { field: 'modifiers' });
  if (/^5[578]$/.test(place_of_service)) return refuse('PROCEDURE_CODE_PROTECTED', { field: 'place_of_service' });
  const hasChosenCode = draft.cpt_code !== undefined;
  return { begin_time, end_time, duration_minutes, cpt_code, hasChosenCode, modifiers, place_of_service, cosigner_id };
}

function contentOf(draft: Draft) {
  const { narrative, diagnosis_codes = [], is_protected } = draft;
  return sealed(draft, { narrative, diagnosis_codes }, is_protected || tellsOfSubstanceUse(narrative, diagnosis_codes));
}

export function write(_: unknown, draft: Draft): NoteDecision {
  const { chart_id, note_type, encounter_id, group_session_id, provider_id, site_id, service_date, is_telehealth } =
    draft;
  const visit = {
    chart_id,
    note_type,
    encounter_id,
    group_session_id,
    provider_id,
    site_id,
    service_date,
    is_telehealth,
  };
  const service = serviceOf(draft);
  return service instanceof Error ? service : [drafted({ ...visit, ...service }, contentOf(draft))];
}

function notOwnDraft({ status, author_id }: Note, by: string) {
  if (status !== 'draft') return refuse(status === 'discarded' ? 'NOTE_DISCARDED' : 'NOTE_SIGNED');
  return author_id === by ? undefined : refuse('NOT_THE_NOTE_AUTHOR');
}

export function revise(state: Note, { by, ...changes }: Writing & { by: string }): NoteDecision {
  const draft = { ...state, cpt_code: state.hasChosenCode ? state.cpt_code : undefined, ...changes };
  const service = serviceOf(draft);
  return notOwnDraft(state, by) ?? (service instanceof Error ? service : [revised(service, contentOf(draft))]);
}

export const discard = (state: Note, by: string): NoteDecision => notOwnDraft(state, by) ?? [discarded({})];

/** Each kind of note has one event that causes its charge. A group's comes with the session's approval. */
function chargeOf(state: Note): EventOf<typeof note>[] {
  const { note_id, chart_id, encounter_id, provider_id, service_date, duration_minutes, cpt_code } = state;
  const visit = { encounter_id, service_date, duration_minutes };
  if (state.note_type === 'group') return [];
  if (state.note_type === 'peer')
    return [
      peerFinalized({
        ...visit,
        peer_encounter_id: note_id,
        chart_id,
        peer_provider_id: provider_id,
        hcpcs_code: cpt_code,
      }),
    ];
  const { begin_time, end_time, place_of_service, is_telehealth, modifiers } = state;
  const service = { begin_time, end_time, cpt_code, place_of_service, is_telehealth, modifiers, is_group: false };
  return [finalized({ ...visit, ...service, note_id, patient_id: chart_id, provider_id })];
}

export function sign(state: Note, by: string): NoteDecision {
  const refusal = notOwnDraft(state, by);
  if (refusal) return refusal;
  if (state.cosigner_id && state.cosigner_id === by) return refuse('NOT_THE_COSIGNER', { field: 'cosigner_id' });
  // A peer does not diagnose: the claim takes the problem list.
  if (state.note_type !== 'peer' && state.diagnosis_codes.length === 0)
    return refuse('NOTE_NEEDS_DIAGNOSIS', { field: 'diagnosis_codes' });
  return [signed({}), ...(state.cosigner_id ? [] : chargeOf(state))];
}

export function cosign(state: Note, by: string): NoteDecision {
  if (state.cosigner_id !== by) return refuse('NOT_THE_COSIGNER');
  if (state.status === 'awaiting_cosign') return [cosigned({}), ...chargeOf(state)];
  return refuse(state.status === 'signed' ? 'NOTE_SIGNED' : 'NOTE_NOT_SIGNED');
}

export function amend(state: Note, { text, is_protected }: { text: string; is_protected?: boolean }): NoteDecision {
  if (!state.signed_at) return refuse('NOTE_NOT_SIGNED');
  if (state.addenda.length >= MAX_ADDENDA) return refuse('CHART_LIMIT_REACHED', { max_addenda: MAX_ADDENDA });
  return [amended({}, sealed(state, { text }, state.is_protected || is_protected || tellsOfSubstanceUse(text)))];
}
