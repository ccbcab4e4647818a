import { clGroupEncountersApproved } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, type Row, refuse } from '@hearth/platform';
import type { group_sessionsModel } from '../../prisma/generated/models.ts';
import type { Note } from './note.ts';

const MAX_NOTES = 60;

type Details = Omit<Row<group_sessionsModel>, 'group_session_id' | 'participant_count' | 'approved_count'>;

/** Each participant has a note of their own, so that no chart holds anything about another person. */
export interface Group extends Details {
  readonly group_session_id: string;
  readonly noteIds: readonly string[];
  readonly approvedIds: readonly string[];
}

export const held = internal('cl_group_session_held').of<Details>();
export const joined = internal('cl_group_session_joined').of<{ noteIds: string[] }>();
export const approved = published(clGroupEncountersApproved);

export const group = aggregate<Group>('group_session', {
  notFound: 'GROUP_SESSION_NOT_FOUND',
  siteOf: ({ site_id }) => site_id,
})
  .startsWith(held, ({ streamId, data }) => ({ group_session_id: streamId, ...data, noteIds: [], approvedIds: [] }))
  .on(joined, (state, { data }) => ({ ...state, ...data }))
  .on(approved, (state, { data }) => ({
    ...state,
    approvedIds: [...state.approvedIds, ...data.approved_generations.map(({ generation_id }) => generation_id)],
  }));

type GroupDecision = Decision<EventOf<typeof group>>;

export const withCounts = (state: Group) => ({
  ...state,
  participant_count: state.noteIds.length,
  approved_count: state.approvedIds.length,
});

export function join(
  _: Group,
  { id, chartIds, notes }: { id: string; chartIds: string[]; notes: Note[] },
): GroupDecision {
  const standing = notes.filter(({ status }) => status !== 'discarded');
  if (standing.some(({ chart_id }) => chartIds.includes(chart_id)))
    return refuse('ALREADY_IN_GROUP', { field: 'chart_id' });
  if (standing.length >= MAX_NOTES) return refuse('CHART_LIMIT_REACHED', { max_participants: MAX_NOTES });
  return [joined({ noteIds: [...standing.map(({ note_id }) => note_id), id] })];
}

/** Each signed note once. One that is signed later goes with the next approval. */
export function approve(state: Group, notes: readonly Note[]): GroupDecision {
  const ready = notes.filter(({ status, note_id }) => status === 'signed' && !state.approvedIds.includes(note_id));
  if (ready.length === 0) return refuse('NO_GROUP_NOTES_TO_APPROVE');
  const approved_generations = ready.map(
    ({ note_id, encounter_id, chart_id, cpt_code, duration_minutes, modifiers }) => ({
      generation_id: note_id,
      encounter_id,
      patient_id: chart_id,
      proposed_cpt_code: cpt_code,
      duration_minutes,
      modifiers,
    }),
  );
  return [approved({ session_id: state.group_session_id, approved_generations })];
}
