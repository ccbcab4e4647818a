import { ById, Choice, Id, Shape } from '@hearth/contracts';
import { addMinutes, found, type MemberContext, todayAt, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { resident } from '../residents/resident.ts';
import { type Db, route, timer } from '../toolkit.ts';
import { offerBeds } from '../waitlist/offers.ts';
import { bed, endHold, hold, liftHold, outageReasons, restore, takeOut } from './bed.ts';
import { bedEntity, findBed } from './occupancy.ts';

export const expireHold = timer<{ bedId: string; holdId: string }>('expire_hold', async ({ bedId, holdId }, work) => {
  const { events } = await work.execute(bed, bedId, endHold, holdId);
  if (events.length > 0) work.schedule(offerBeds, {});
});

const ofBed = { method: 'POST', params: ById, permission: 'rh.beds.update', response: bedEntity.Record } as const;

/** Changes a bed, and answers with it as the board would show it. */
async function change(context: MemberContext<Db>, id: string, run: (work: Work, today: string) => Promise<unknown>) {
  await context.transact(async (work) => {
    await run(work, await todayAt(work, (await work.load(bed, id)).siteId));
    return id;
  });
  return found(await findBed(id, context), 'BED_NOT_FOUND');
}

export const availabilityRoutes = [
  route({
    ...ofBed,
    path: '/beds/:id/hold',
    summary: 'Keep a free bed for some hours, for one person or from everyone',
    body: Shape({ hours: Type.Integer({ minimum: 1, maximum: 720 }), resident_profile_id: Type.Optional(Id) }),
    handle: ({ params: { id: bedId }, body: { hours, resident_profile_id: residentId } }, context) =>
      change(context, bedId, async (work, today) => {
        if (residentId) await work.load(resident, residentId);
        const [holdId, until] = [work.newId(), addMinutes(work.now, hours * 60)];
        await work.execute(bed, bedId, hold, { id: holdId, residentId, until, today });
        work.schedule(expireHold, { bedId, holdId }, until);
      }),
  }),

  route({
    ...ofBed,
    path: '/beds/:id/lift-hold',
    summary: 'End a hold early',
    body: Shape({}),
    handle: ({ params: { id } }, context) =>
      change(context, id, async (work) => {
        await work.execute(bed, id, liftHold, undefined);
        work.schedule(offerBeds, {});
      }),
  }),

  route({
    ...ofBed,
    path: '/beds/:id/take-out-of-service',
    summary: 'Take a free bed out of service from today',
    body: Shape({ reason: Choice(outageReasons) }),
    handle: ({ params: { id }, body: { reason } }, context) =>
      change(context, id, (work, from) => work.execute(bed, id, takeOut, { id: work.newId(), from, reason })),
  }),

  route({
    ...ofBed,
    path: '/beds/:id/return-to-service',
    summary: 'Put a bed back in service from today',
    body: Shape({}),
    handle: ({ params: { id } }, context) =>
      change(context, id, async (work, today) => {
        await work.execute(bed, id, restore, today);
        work.schedule(offerBeds, {});
      }),
  }),
];
