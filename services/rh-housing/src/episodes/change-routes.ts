import { ById, Id, IsoDate, Line, NonNegativeAmount, Shape, toCents } from '@hearth/contracts';
import { todayAt } from '@hearth/platform';
import { Type } from 'typebox';
import { assign, bed, redateBed, release } from '../beds/bed.ts';
import { redateResident, relocated, resident } from '../residents/resident.ts';
import { command } from '../toolkit.ts';
import { offerBedsFrom } from '../waitlist/offers.ts';
import { changeRent, correctDates, transfer } from './changes.ts';
import { episode, placementsOf } from './episode.ts';
import { answerWith, episodeEntity } from './routes.ts';

const ofStay = {
  method: 'POST',
  params: ById,
  target: episode,
  writes: episodeEntity,
  response: episodeEntity.Record,
} as const;

export const changeRoutes = [
  command({
    ...ofStay,
    path: '/episodes/:id/transfer',
    summary: 'Move a resident to another bed, at a new rent if one is given',
    permission: 'rh.episodes.transfer',
    body: Shape({
      bed_id: Id,
      transfer_date: IsoDate,
      rent_amount: Type.Optional(NonNegativeAmount),
      reason: Type.Optional(Line(500)),
    }),
    async handle({ params: { id }, body: { bed_id, transfer_date: date, rent_amount, reason } }, work) {
      const [before, to] = await Promise.all([work.load(episode, id), work.load(bed, bed_id)]);
      const { residentId, earlier, admittedOn } = before;
      const today = await todayAt(work, to.siteId);
      let outcome = await work.execute(episode, id, transfer, { to, date, reason, today });
      await work.execute(bed, bed_id, assign, { episodeId: id, residentId, from: date, field: 'transfer_date' });
      const from = earlier.at(-1)?.until ?? admittedOn;
      await work.execute(bed, before.bedId, release, { episodeId: id, from, until: date, today });
      if (to.siteId !== before.siteId) await work.append(resident, residentId, relocated({ siteId: to.siteId }));
      if (rent_amount !== undefined) {
        const change = { agreementId: work.newId(), cents: toCents(rent_amount), from: date, today };
        outcome = await work.execute(episode, id, changeRent, change);
      }
      return answerWith(work, outcome);
    },
  }),

  command({
    ...ofStay,
    path: '/episodes/:id/change-rent',
    summary: 'Agree a new rent from a date, past or future. Finance bills the periods from there on again',
    permission: 'rh.agreements.create',
    body: Shape({ amount: NonNegativeAmount, effective_date: IsoDate }),
    async handle({ params: { id }, body }, work) {
      const today = await todayAt(work, (await work.load(episode, id)).siteId);
      const change = { agreementId: work.newId(), cents: toCents(body.amount), from: body.effective_date, today };
      return answerWith(work, await work.execute(episode, id, changeRent, change));
    },
  }),

  command({
    ...ofStay,
    path: '/episodes/:id/correct',
    summary: 'Correct a wrong admission or discharge date. Billing follows',
    permission: 'rh.episodes.correct',
    body: Shape({
      admission_date: Type.Optional(IsoDate),
      discharge_date: Type.Optional(IsoDate),
      rent_start_date: Type.Optional(IsoDate),
      reason: Line(500),
    }),
    async handle({ params: { id: episodeId }, body }, work) {
      const before = await work.load(episode, episodeId);
      const today = await todayAt(work, before.siteId);
      const outcome = await work.execute(episode, episodeId, correctDates, {
        admittedOn: body.admission_date,
        dischargedOn: body.discharge_date,
        rentStartsOn: body.rent_start_date,
        reason: body.reason,
        today,
      });
      const { state, events } = outcome;
      if (events.length === 0) return answerWith(work, outcome);

      const were = placementsOf(before);
      for (const [index, { bedId, siteId, from, until }] of placementsOf(state).entries()) {
        const was = were[index];
        if (!was || (was.from === from && was.until === until)) continue;
        await work.execute(bed, bedId, redateBed, { episodeId, wasFrom: was.from, from, until, today });
        if (until && until !== was.until) await offerBedsFrom(work, siteId, until);
      }
      const stay = { episodeId, wasFrom: before.admittedOn, from: state.admittedOn, until: state.discharge?.on };
      await work.execute(resident, state.residentId, redateResident, stay);
      return answerWith(work, outcome);
    },
  }),
];
