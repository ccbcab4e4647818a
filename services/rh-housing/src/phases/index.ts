import { ById, Id, IsoDate, Line, Shape, Version } from '@hearth/contracts';
import { addDays, asDate, bySite, type Feature, plainRows, recordOf } from '@hearth/platform';
import { Type } from 'typebox';
import { stayOf } from '../episodes/stay-record.ts';
import { collection, command, type Db, route, stateView } from '../toolkit.ts';
import { advance, defined, phase, progress, revised } from './progress.ts';

const { Optional } = Type;

const demands = {
  name: Line(100),
  minimum_days: Type.Integer({ minimum: 0, maximum: 730 }),
  meetings_per_week: Type.Integer({ minimum: 0, maximum: 21 }),
};
const position = Type.Integer({ minimum: 1, maximum: 20 });

const phaseEntity = collection(Shape({ phase_id: Id, organization_id: Id, position, ...demands, version: Version }), {
  type: 'rh_phase',
  label: 'Phase',
  path: '/phases',
  idField: 'phase_id',
  notFound: 'PHASE_NOT_FOUND',
  permissions: { view: 'rh.phases.view', update: 'rh.phases.update' },
  table: (db) => db.phases,
  present: plainRows,
  list: { summary: "List the programme's phases, in order", orderBy: [{ position: 'asc' }] },
});

const Step = Shape({ phase_id: Id, entered_on: IsoDate, early_reason: Optional(Line(500)) });

const inOrder = async (db: Db) => plainRows(await db.phases.findMany({ orderBy: { position: 'asc' } }));

export const phases: Feature = {
  aggregates: [phase, progress],
  views: [stateView('phases', phase, (state) => [state])],
  entities: [phaseEntity],
  uniqueIndexes: { phases_by_position: 'PHASE_POSITION_TAKEN' },
  routes: [
    command({
      method: 'POST',
      path: '/phases',
      summary: 'Add a phase to the programme, which all residences share',
      permission: 'rh.phases.create',
      body: Shape({ position, ...demands }),
      status: 201,
      writes: phaseEntity,
      response: phaseEntity.Record,
      handle: async ({ body }, work) => recordOf(work, await work.append(phase, work.newId(), defined(body))),
    }),

    command({
      method: 'PATCH',
      path: '/phases/:id',
      summary: 'Change what a phase asks for, also of those who are in it',
      permission: 'rh.phases.update',
      params: ById,
      target: phase,
      body: Shape(Type.Partial(Shape(demands)).properties),
      writes: phaseEntity,
      response: phaseEntity.Record,
      handle: async ({ params, body }, work) =>
        recordOf(work, await work.execute(phase, params.id, () => [revised(body)], undefined)),
    }),

    ...bySite(
      phaseEntity.list,
      command({
        method: 'POST',
        path: '/episodes/:id/advance-phase',
        summary: 'Move a resident to the next phase. Before its minimum days are up, that takes a reason',
        permission: 'rh.progress.advance',
        params: ById,
        body: Shape({ entered_on: IsoDate, early_reason: Optional(Line(500)) }),
        response: Shape({ steps: Type.Array(Step) }),
        async handle({ params: { id }, body }, work) {
          const { state } = await work.start(progress, id, advance, {
            stay: await stayOf(work, id),
            phases: await work.query('phases', inOrder),
            on: body.entered_on,
            earlyReason: body.early_reason,
          });
          return { steps: [...state.steps] };
        },
      }),

      route({
        method: 'GET',
        path: '/episodes/:id/progress',
        summary: "A stay's phases so far, and how it stands against what the present one asks",
        permission: 'rh.progress.read',
        params: ById,
        response: Shape({
          steps: Type.Array(Step),
          phase_id: Optional(Id),
          eligible_on: Optional(IsoDate),
          meetings_required: Optional(Type.Integer()),
          meetings_in_last_7_days: Type.Integer(),
          chores_missed_in_last_30_days: Type.Integer(),
        }),
        async handle({ params: { id: episode_id } }, { inspect, read }) {
          const [{ today }, state] = await inspect(
            async (work) => [await stayOf(work, episode_id), await work.find(progress, episode_id)] as const,
          );
          const last = state?.steps.at(-1);
          const within = (days: number) => ({ gt: asDate(addDays(today, -days)) });
          return read(async (db) => {
            const current = (await inOrder(db)).find(({ phase_id }) => phase_id === last?.phase_id);
            return {
              steps: [...(state?.steps ?? [])],
              phase_id: last?.phase_id,
              eligible_on: last && current && addDays(last.entered_on, current.minimum_days),
              meetings_required: current?.meetings_per_week,
              meetings_in_last_7_days: await db.meetings.count({ where: { episode_id, meeting_date: within(7) } }),
              chores_missed_in_last_30_days: await db.chores.count({
                where: { episode_id, status: 'missed', due_date: within(30) },
              }),
            };
          });
        },
      }),
    ),
  ],
};
