import { ById, Choice, Id, IsoDate, Label, Line, Shape } from '@hearth/contracts';
import { addDays, bySite, type Feature, plainRows, recordOf, startOfDay, todayAt, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { ofResident, stayFields, stayFilters, stayOf } from '../episodes/stay-record.ts';
import { collection, command, stateView, timer } from '../toolkit.ts';
import { type Assign, assign, cancel, chore, choreStatuses, finish, lapse, nextDueDate } from './chore.ts';

async function assignAndWait(work: Work, assignment: Assign) {
  const choreId = work.newId();
  work.schedule(reviewChore, { choreId }, startOfDay(assignment.stay.timeZone, addDays(assignment.due_date, 1)));
  return work.start(chore, choreId, assign, assignment);
}

const reviewChore = timer<{ choreId: string }>('review_chore', async ({ choreId }, work): Promise<void> => {
  const stay = await stayOf(work, (await work.load(chore, choreId)).episode_id);
  const { state } = await work.execute(chore, choreId, lapse, stay);
  const due_date = nextDueDate(state, stay);
  if (due_date) await assignAndWait(work, { stay, title: state.title, due_date, repeats_weekly: true });
});

const choreEntity = collection(
  Shape({
    chore_id: Id,
    ...stayFields,
    title: Type.Optional(Line(200)),
    due_date: IsoDate,
    repeats_weekly: Type.Boolean(),
    status: Label(choreStatuses),
    done_on: Type.Optional(IsoDate),
  }),
  {
    type: 'rh_chore',
    label: 'Chore',
    path: '/chores',
    idField: 'chore_id',
    notFound: 'CHORE_NOT_FOUND',
    permissions: { view: 'rh.chores.read', update: 'rh.chores.update' },
    ...ofResident,
    table: (db) => db.chores,
    present: plainRows,
    list: {
      summary: 'List chores, latest first',
      filters: { ...stayFilters, status: Choice(choreStatuses) },
      orderBy: [{ due_date: 'desc' }],
    },
  },
);

const writing = { method: 'POST', writes: choreEntity, response: choreEntity.Record } as const;
const ofChore = { ...writing, permission: 'rh.chores.update', params: ById, target: chore, body: Shape({}) } as const;

export const chores: Feature = {
  aggregates: [chore],
  views: [stateView('chores', chore, (state) => [state])],
  entities: [choreEntity],
  jobs: [reviewChore],
  routes: bySite(
    choreEntity.list,
    command({
      ...writing,
      path: '/chores',
      summary: 'Give a resident a chore, once or every week',
      permission: 'rh.chores.create',
      body: Shape({
        episode_id: Id,
        title: Line(200),
        due_date: IsoDate,
        repeats_weekly: Type.Optional(Type.Boolean()),
      }),
      status: 201,
      handle: async ({ body: { episode_id, repeats_weekly = false, ...rest } }, work) =>
        recordOf(work, await assignAndWait(work, { stay: await stayOf(work, episode_id), repeats_weekly, ...rest })),
    }),

    command({
      ...ofChore,
      path: '/chores/:id/finish',
      summary: 'Mark a chore as done today',
      async handle({ params: { id } }, work) {
        const today = await todayAt(work, (await work.load(chore, id)).site_id);
        return recordOf(work, await work.execute(chore, id, finish, today));
      },
    }),

    command({
      ...ofChore,
      path: '/chores/:id/cancel',
      summary: 'Call a chore off, with its repeats',
      handle: async ({ params }, work) => recordOf(work, await work.execute(chore, params.id, cancel, undefined)),
    }),
  ),
};
