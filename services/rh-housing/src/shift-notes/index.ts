import { ById, Choice, Id, Instant, Label, Shape, Text, Version } from '@hearth/contracts';
import {
  about,
  aggregate,
  bySite,
  type Decision,
  type EventOf,
  type Feature,
  internal,
  plainRows,
  type Row,
  recordOf,
  refuse,
} from '@hearth/platform';
import { Type } from 'typebox';
import type { shift_notesModel } from '../../prisma/generated/models.ts';
import { siteOf } from '../episodes/stay-record.ts';
import { residence } from '../residences/residence.ts';
import { involve, Residents } from '../residents/involved.ts';
import { collection, command, stateView } from '../toolkit.ts';

interface Note extends Row<shift_notesModel> {
  readonly resident_profile_ids: string[];
  readonly acknowledged_user_ids: string[];
}

const shifts = ['day', 'evening', 'night'] as const;
const MAX_READERS = 100;

const written = internal('rh_shift_note_written')
  .of<Pick<Note, 'residence_id' | 'site_id' | 'shift' | 'resident_profile_ids' | 'needs_follow_up'>>()
  .withPersonal<{ text: string }>();
const acknowledged = internal('rh_shift_note_acknowledged').of<{ userId: string }>();

/** A note is never edited. A mistake is put right by another. */
const note = aggregate<Note>('shift_note', { notFound: 'SHIFT_NOTE_NOT_FOUND', siteOf })
  .startsWith(written, ({ streamId, data, personal, recordedAt, userId }) => ({
    shift_note_id: streamId,
    ...data,
    ...personal,
    written_at: recordedAt,
    written_by: userId,
    acknowledged_user_ids: [],
  }))
  .on(acknowledged, (state, { data }) => ({
    ...state,
    acknowledged_user_ids: [...state.acknowledged_user_ids, data.userId],
  }));

function acknowledge({ acknowledged_user_ids: readers }: Note, userId?: string): Decision<EventOf<typeof note>> {
  if (!userId || readers.includes(userId)) return [];
  return readers.length < MAX_READERS
    ? [acknowledged({ userId })]
    : refuse('TOO_MANY_CHANGES', { max_readers: MAX_READERS });
}

const noteEntity = collection(
  Shape({
    shift_note_id: Id,
    organization_id: Id,
    residence_id: Id,
    shift: Label(shifts),
    text: Type.Optional(Text(10_000)),
    resident_profile_ids: Residents,
    needs_follow_up: Type.Boolean(),
    written_at: Instant,
    written_by: Type.Optional(Id),
    acknowledged_user_ids: Type.Array(Id),
    version: Version,
  }),
  {
    type: 'rh_shift_note',
    label: 'Shift note',
    path: '/shift-notes',
    idField: 'shift_note_id',
    notFound: 'SHIFT_NOTE_NOT_FOUND',
    permissions: { view: 'rh.shift_notes.read', update: 'rh.shift_notes.update' },
    isSiteAware: true,
    table: (db) => db.shift_notes,
    present: plainRows,
    list: {
      summary: 'List shift notes, latest first',
      filters: { residence_id: Id, needs_follow_up: Type.Boolean() },
      orderBy: [{ written_at: 'desc' }],
    },
  },
);

const writing = { method: 'POST', writes: noteEntity, response: noteEntity.Record } as const;

export const shiftNotes: Feature = {
  aggregates: [note],
  views: [stateView('shift_notes', note, (state) => [state])],
  entities: [noteEntity],
  routes: bySite(
    noteEntity.list,
    command({
      ...writing,
      path: '/shift-notes',
      summary: 'Leave a note for the next shift. List the residents that it is about: erasing one erases its text',
      permission: 'rh.shift_notes.create',
      body: Shape({
        residence_id: Id,
        shift: Choice(shifts),
        text: Type.String({ minLength: 1, maxLength: 10_000 }),
        resident_profile_ids: Type.Optional(Residents),
        needs_follow_up: Type.Optional(Type.Boolean()),
      }),
      status: 201,
      async handle({ body: { text, resident_profile_ids = [], needs_follow_up = false, ...when } }, work) {
        const [{ siteId }, id] = [await work.load(residence, when.residence_id), work.newId()];
        await involve(work, id, resident_profile_ids);
        const event = written({ ...when, site_id: siteId, resident_profile_ids, needs_follow_up }, about(id, { text }));
        return recordOf(work, await work.append(note, id, event));
      },
    }),

    command({
      ...writing,
      path: '/shift-notes/:id/acknowledge',
      summary: 'Say that you have read a note',
      permission: 'rh.shift_notes.update',
      params: ById,
      body: Shape({}),
      handle: async ({ params }, work) => recordOf(work, await work.execute(note, params.id, acknowledge, work.userId)),
    }),
  ),
};
