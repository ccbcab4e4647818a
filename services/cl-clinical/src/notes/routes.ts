import { Choice, type EncounterDetails, Id, Instant, IsoDate, Label, Shape, Text, TimeOfDay } from '@hearth/contracts';
import { actorOf, addDays, fromJson, knownMember, outOfRange, plain, todayAt, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { chartOf } from '../charts/chart.ts';
import { fromPractice } from '../charts/practice.ts';
import { chartRecords, Diagnoses, entryFields, entryRecord, onChart, Prose } from '../charts/records.ts';
import { putInBasket, takeFromBasket } from '../in-basket/item.ts';
import { command, route } from '../toolkit.ts';
import { amend, cosign, discard, note, noteStatuses, noteTypes, revise, sign, type Writing } from './note.ts';
import { draftFor, OFFICE, openNote, PEER_SUPPORT } from './visit.ts';

const { Optional } = Type;

export const ProcedureCode = Type.String({ pattern: '^[A-Z0-9]\\d{3}[A-Z0-9]$', examples: ['90834'] });
export const PlaceOfService = Type.String({ pattern: '^\\d{2}$', examples: ['11'] });

const Addenda = Type.Array(Shape({ author_id: Optional(Id), added_at: Instant, text: Optional(Text(10_000)) }));

export const writing = {
  narrative: Prose(20_000),
  diagnosis_codes: Optional(Diagnoses),
  begin_time: Optional(TimeOfDay),
  end_time: Optional(TimeOfDay),
  cpt_code: Optional(ProcedureCode),
  modifiers: Optional(Type.Array(Type.String({ pattern: '^[A-Z0-9]{2}$' }), { maxItems: 4, uniqueItems: true })),
  place_of_service: Optional(PlaceOfService),
  cosigner_id: Optional(Id),
  is_protected: onChart.is_protected,
};

export const notes = chartRecords(
  Shape({
    note_id: Id,
    ...entryFields,
    note_type: Label(noteTypes),
    status: Label(noteStatuses),
    encounter_id: Id,
    group_session_id: Optional(Id),
    provider_id: Id,
    site_id: Optional(Id),
    service_date: IsoDate,
    begin_time: TimeOfDay,
    end_time: TimeOfDay,
    duration_minutes: Type.Integer(),
    cpt_code: ProcedureCode,
    modifiers: Type.Array(Type.String()),
    place_of_service: PlaceOfService,
    is_telehealth: Type.Boolean(),
    narrative: Optional(Text(20_000)),
    diagnosis_codes: Type.Array(Type.String()),
    cosigner_id: Optional(Id),
    signed_at: Optional(Instant),
    cosigned_at: Optional(Instant),
    addenda: Addenda,
  }),
  {
    type: 'cl_note',
    label: 'Note',
    path: '/notes',
    idField: 'note_id',
    notFound: 'NOTE_NOT_FOUND',
    permissions: { view: 'cl.notes.view', update: 'cl.notes.write' },
    category: 'notes',
    hasDrafts: true,
    table: (db) => db.notes,
    present: (row) => ({ ...plain(row), addenda: fromJson(Addenda, row.addenda) }),
    filters: { status: Choice(noteStatuses), note_type: Choice(noteTypes), encounter_id: Id, group_session_id: Id },
  },
);

export async function checkCosigner(work: Work, { cosigner_id }: Writing): Promise<void> {
  if (cosigner_id) await work.load(knownMember, cosigner_id);
}

export async function checkServiceDate(work: Work, siteId: string | undefined, day: string): Promise<void> {
  const today = await todayAt(work, siteId);
  const refusal = outOfRange('service_date', day, addDays(today, -365), today);
  if (refusal) throw refusal;
}

const ofNote = { ...notes.changing, target: note };

export const noteRoutes = [
  notes.list,
  route({
    ...notes.creating,
    summary: 'Draft the note of an encounter, which gives its patient, times and place',
    body: Shape({ encounter_id: Id, ...writing }),
    async handle({ body: { encounter_id, ...given } }, context) {
      const encounter = await fromPractice<EncounterDetails>(
        context,
        context.member.organizationId,
        `/encounters/${encounter_id}`,
      );
      return context.transact(async (work) => {
        await checkCosigner(work, given);
        return entryRecord(work, await openNote(work, work.newId(), await draftFor(work, encounter, given)));
      });
    },
  }),

  command({
    ...notes.creating,
    path: '/peer-encounters',
    summary: 'Draft the note of a peer support visit that had no appointment',
    body: Shape({
      chart_id: Id,
      site_id: Optional(Id),
      service_date: IsoDate,
      ...writing,
      begin_time: TimeOfDay,
      end_time: TimeOfDay,
    }),
    async handle({ body }, work) {
      const [{ chart_id }, id] = [await chartOf(work, body.chart_id), work.newId()];
      await checkServiceDate(work, body.site_id, body.service_date);
      await checkCosigner(work, body);
      const visit = {
        chart_id,
        note_type: 'peer',
        encounter_id: id,
        provider_id: actorOf(work),
        is_telehealth: false,
      } as const;
      return entryRecord(
        work,
        await openNote(work, id, { cpt_code: PEER_SUPPORT, place_of_service: OFFICE, ...body, ...visit }),
      );
    },
  }),

  command({
    ...ofNote,
    method: 'PATCH',
    path: '/notes/:id',
    summary: 'Change your draft',
    body: Shape({ ...writing, narrative: Optional(writing.narrative) }),
    async handle({ params, body }, work) {
      await checkCosigner(work, body);
      return entryRecord(work, await work.execute(note, params.id, revise, { ...body, by: actorOf(work) }));
    },
  }),

  command({
    ...ofNote,
    path: '/notes/:id/discard',
    summary: 'Give up your draft, so that its encounter can have another',
    body: Shape({}),
    handle: async ({ params }, work) => entryRecord(work, await work.execute(note, params.id, discard, actorOf(work))),
  }),

  command({
    ...ofNote,
    path: '/notes/:id/sign',
    summary: 'Sign your draft. From then on it changes only by addendum',
    permission: 'cl.notes.sign',
    body: Shape({}),
    async handle({ params: { id } }, work) {
      const outcome = await work.execute(note, id, sign, actorOf(work));
      const { chart_id, encounter_id, cosigner_id } = outcome.state;
      await takeFromBasket(work, 'note_due', encounter_id);
      if (cosigner_id)
        await putInBasket(work, 'cosign_request', { chart_id, source_id: id, assigned_user_id: cosigner_id });
      return entryRecord(work, outcome);
    },
  }),

  command({
    ...ofNote,
    path: '/notes/:id/cosign',
    summary: 'Cosign a note that names you, which releases its charge',
    permission: 'cl.notes.sign',
    body: Shape({}),
    async handle({ params: { id } }, work) {
      await takeFromBasket(work, 'cosign_request', id);
      return entryRecord(work, await work.execute(note, id, cosign, actorOf(work)));
    },
  }),

  command({
    ...ofNote,
    path: '/notes/:id/addenda',
    summary: 'Add to a signed note. Its text and its charge stay as they are',
    body: Shape({ text: Prose(10_000), is_protected: onChart.is_protected }),
    handle: async ({ params, body }, work) => entryRecord(work, await work.execute(note, params.id, amend, body)),
  }),
];
