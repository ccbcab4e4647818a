import {
  ById,
  Choice,
  Id,
  Instant,
  Label,
  Line,
  rhResidentDischarged,
  rhResidentOverdue,
  rhResidentTransferred,
  Shape,
} from '@hearth/contracts';
import {
  addMinutes,
  bySite,
  type Feature,
  inUtc,
  moduleSetting,
  notice,
  plainRows,
  recordOf,
  settingOf,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { hasLeft, ofResident, stayFields, stayFilters, stayOf } from '../episodes/stay-record.ts';
import { residence } from '../residences/residence.ts';
import { collection, command, type Db, react, stateView, timer } from '../toolkit.ts';
import { pass, use } from './pass.ts';
import { passEntity, passRoutes } from './pass-routes.ts';
import { check, comeBack, follow, leave, signOut, signOutStatuses } from './sign-out.ts';

const { Optional } = Type;

const graceMinutes = moduleSetting({
  key: 'rh.overdue_grace_minutes',
  description: 'How late a resident may be before staff are alerted',
  default: 15,
  minimum: 0,
  maximum: 240,
});

const checkReturn = timer<{ signOutId: string }>('check_return', async ({ signOutId }, work) => {
  const stay = await stayOf(work, (await work.load(signOut, signOutId)).episode_id);
  await work.execute(signOut, signOutId, check, stay);
});

/** A sign-out that is still open goes where its stay goes, and ends with it. */
async function followStay({ payload: { episode_id } }: { payload: { episode_id: string } }, work: Work<Db>) {
  const open = await work.query(`out ${episode_id}`, (db) =>
    db.sign_outs.findFirst({ where: { episode_id, returned_at: null } }),
  );
  if (!open) return;
  const stay = await stayOf(work, episode_id);
  await work.execute(signOut, open.sign_out_id, hasLeft(stay) ? check : follow, stay);
}

export const stayReactions = [react(rhResidentTransferred, followStay), react(rhResidentDischarged, followStay)];

const signOutEntity = collection(
  Shape({
    sign_out_id: Id,
    ...stayFields,
    pass_id: Optional(Id),
    destination: Optional(Line(200)),
    left_at: Instant,
    due_back_at: Instant,
    returned_at: Optional(Instant),
    status: Label(signOutStatuses),
  }),
  {
    type: 'rh_sign_out',
    label: 'Sign-out',
    path: '/sign-outs',
    idField: 'sign_out_id',
    notFound: 'SIGN_OUT_NOT_FOUND',
    permissions: { view: 'rh.sign_outs.read', update: 'rh.sign_outs.update' },
    hideable: ['destination'],
    ...ofResident,
    table: (db) => db.sign_outs,
    present: plainRows,
    list: {
      summary: 'List sign-outs: those who are still out, then the latest back',
      filters: { ...stayFilters, status: Choice(signOutStatuses) },
      orderBy: [{ returned_at: 'desc' }, { due_back_at: 'asc' }],
    },
  },
);

const writing = { method: 'POST', writes: signOutEntity, response: signOutEntity.Record } as const;

export const whereabouts: Feature = {
  aggregates: [pass, signOut],
  views: [stateView('passes', pass, (state) => [state]), stateView('sign_outs', signOut, (state) => [state])],
  entities: [passEntity, signOutEntity],
  jobs: [checkReturn],
  moduleSettings: [graceMinutes],
  uniqueIndexes: { sign_outs_open: 'ALREADY_SIGNED_OUT' },
  notices: [
    notice(rhResidentOverdue, {
      title: 'A resident is overdue',
      link: '/rh/sign-outs/{sign_out_id}',
      priority: 'high',
      to: { roles: ['house_manager', 'staff'] },
    }),
  ],
  routes: bySite(
    ...passRoutes,
    signOutEntity.list,
    command({
      ...writing,
      path: '/sign-outs',
      summary:
        'Sign a resident out. They are due back at the curfew or the end of their pass, or sooner if they say so',
      permission: 'rh.sign_outs.create',
      body: Shape({
        episode_id: Id,
        destination: Optional(Line(200)),
        due_back_at: Optional(Instant),
        pass_id: Optional(Id),
      }),
      status: 201,
      async handle({ body: { episode_id, pass_id, due_back_at, destination } }, work) {
        const [stay, signOutId] = [await stayOf(work, episode_id), work.newId()];
        const outcome = await work.start(signOut, signOutId, leave, {
          stay,
          curfew: (await work.load(residence, stay.residenceId)).curfew,
          pass: pass_id ? (await work.execute(pass, pass_id, use, episode_id)).state : undefined,
          dueBackAt: due_back_at && inUtc(due_back_at),
          destination,
        });
        const alarmAt = addMinutes(outcome.state.due_back_at, await settingOf(work, graceMinutes));
        work.schedule(checkReturn, { signOutId }, alarmAt);
        return recordOf(work, outcome);
      },
    }),

    command({
      ...writing,
      path: '/sign-outs/:id/sign-in',
      summary: 'Sign a resident back in',
      permission: 'rh.sign_outs.update',
      params: ById,
      target: signOut,
      body: Shape({}),
      handle: async ({ params }, work) => recordOf(work, await work.execute(signOut, params.id, comeBack, undefined)),
    }),
  ),
};
