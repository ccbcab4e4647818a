import { ById, Id, IsoDate, Line, Shape, TimeOfDay, tellsOfSubstanceUse, Version } from '@hearth/contracts';
import { actorOf, invalid, type Outcome, plainRows, recordOf, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { chartOf, idsOf } from '../charts/chart.ts';
import { entryRecord } from '../charts/records.ts';
import { collection, command } from '../toolkit.ts';
import { approve, type Group, group, held, join, withCounts } from './group.ts';
import { minutesBetween, note, serviceOf } from './note.ts';
import { checkCosigner, checkServiceDate, notes, PlaceOfService, ProcedureCode, writing } from './routes.ts';
import { OFFICE, openNote } from './visit.ts';

const { Optional } = Type;

const GROUP_THERAPY = '90853';

const session = {
  topic: Line(200),
  site_id: Optional(Id),
  service_date: IsoDate,
  begin_time: TimeOfDay,
  end_time: TimeOfDay,
};

export const groupEntity = collection(
  Shape({
    group_session_id: Id,
    organization_id: Id,
    ...session,
    facilitator_id: Id,
    cpt_code: ProcedureCode,
    place_of_service: PlaceOfService,
    participant_count: Type.Integer(),
    approved_count: Type.Integer(),
    version: Version,
  }),
  {
    type: 'cl_group_session',
    label: 'Group session',
    path: '/group-sessions',
    idField: 'group_session_id',
    notFound: 'GROUP_SESSION_NOT_FOUND',
    permissions: { view: 'cl.notes.view', update: 'cl.notes.write' },
    table: (db) => db.group_sessions,
    present: plainRows,
    list: {
      summary: 'List group sessions, latest first',
      filters: { facilitator_id: Id },
      orderBy: [{ service_date: 'desc' }],
    },
  },
);

const ofGroup = { method: 'POST', writes: groupEntity, response: groupEntity.Record } as const;

const answer = (work: Work, outcome: Outcome<Group>) => ({ ...recordOf(work, outcome), ...withCounts(outcome.state) });
const notesOf = (work: Work, { noteIds }: Group) => Promise.all(noteIds.map((id) => work.load(note, id)));

export const groupRoutes = [
  groupEntity.list,
  command({
    ...ofGroup,
    path: '/group-sessions',
    summary: 'Record a group session that you led',
    permission: 'cl.notes.write',
    body: Shape({ ...session, cpt_code: Optional(ProcedureCode), place_of_service: Optional(PlaceOfService) }),
    status: 201,
    async handle({ body }, work) {
      await checkServiceDate(work, body.site_id, body.service_date);
      // The approval names who attended, so the topic would tell it of them all.
      if (tellsOfSubstanceUse(body.topic))
        throw invalid([
          { field: 'topic', problem: "must not tell of substance use, which belongs in each participant's note" },
        ]);
      const details = { cpt_code: GROUP_THERAPY, place_of_service: OFFICE, ...body, facilitator_id: actorOf(work) };
      const service = serviceOf(details);
      if (service instanceof Error) throw service;
      return answer(work, await work.append(group, work.newId(), held(details)));
    },
  }),

  command({
    ...notes.creating,
    path: '/group-sessions/:id/notes',
    summary: "Draft a participant's note, with their own times if they came late or left early",
    params: ById,
    body: Shape({ chart_id: Id, ...writing }),
    async handle({ params, body }, work) {
      const [state, chart, id] = [await work.load(group, params.id), await chartOf(work, body.chart_id), work.newId()];
      await checkCosigner(work, body);
      await work.execute(group, params.id, join, { id, chartIds: idsOf(chart), notes: await notesOf(work, state) });
      const draft = { ...state, ...body };
      const into = (time: string) => minutesBetween(state.begin_time, time);
      if (into(draft.begin_time) > into(draft.end_time) || into(draft.end_time) > into(state.end_time))
        throw invalid([{ field: 'end_time', problem: 'and begin_time must be within the session' }]);
      const visit = {
        chart_id: chart.chart_id,
        encounter_id: id,
        provider_id: state.facilitator_id,
        is_telehealth: false,
      };
      return entryRecord(work, await openNote(work, id, { ...draft, ...visit, note_type: 'group' }));
    },
  }),

  command({
    ...ofGroup,
    path: '/group-sessions/:id/approve',
    summary: 'Release the signed notes of a session for charging',
    permission: 'cl.group_encounters.approve',
    params: ById,
    target: group,
    body: Shape({}),
    handle: async ({ params: { id } }, work) =>
      answer(work, await work.execute(group, id, approve, await notesOf(work, await work.load(group, id)))),
  }),
];
