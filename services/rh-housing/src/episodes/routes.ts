import { ById, Choice, dischargeTypes, Id, IsoDate, Line, Page, paging, Shape } from '@hearth/contracts';
import { customFilter, type Outcome, pageOf, plain, todayAt, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import type { episodesModel } from '../../prisma/generated/models.ts';
import { assign, bed, release } from '../beds/bed.ts';
import { paymentRow, paymentStanding } from '../payment-status/index.ts';
import { moveIn, moveOut, resident } from '../residents/resident.ts';
import { command, type Db, entity, query } from '../toolkit.ts';
import { closeOnAdmission } from '../waitlist/offers.ts';
import { admit, discharge, type Episode, episode } from './episode.ts';
import { EpisodeResponse, episodeStatuses, PaymentTerms, toResponse, toTerms } from './shapes.ts';
import { episodeRow } from './views.ts';

async function withPayments(db: Db, rows: readonly episodesModel[]) {
  const payments = await db.payment_statuses.findMany({
    where: { episode_id: { in: rows.map((row) => row.episode_id) } },
  });
  const paymentOf = new Map(payments.map((row) => [row.episode_id, plain(row)]));
  return rows.map((row) => toResponse(plain(row), paymentOf.get(row.episode_id)));
}

export const episodeEntity = entity(EpisodeResponse, {
  type: 'rh_episode',
  label: 'Stay',
  path: '/episodes',
  idField: 'episode_id',
  notFound: 'EPISODE_NOT_FOUND',
  permissions: { view: 'rh.episodes.view', update: 'rh.episodes.update' },
  hideable: ['exit_destination', 'transfer_reason', 'correction_reason'],
  isSiteAware: true,
  find: (episode_id, { read }) =>
    read(async (db) => (await withPayments(db, await db.episodes.findMany({ where: { episode_id } }))).at(0)),
  subjectOf: ({ resident_profile_id }) => resident_profile_id,
});

export async function answerWith({ find, organizationId }: Work, { state, version }: Outcome<Episode>) {
  const payment = await find(paymentStanding, state.id);
  return toResponse(
    { ...episodeRow(state), organization_id: organizationId, version },
    payment && paymentRow(payment, state.id),
  );
}

export const routes = [
  command({
    method: 'POST',
    path: '/episodes',
    summary: 'Admit a resident to a bed',
    permission: 'rh.episodes.admit',
    body: Shape({
      resident_profile_id: Id,
      bed_id: Id,
      admission_date: IsoDate,
      payment_terms: PaymentTerms,
      urgency: Type.Optional(Choice(['urgent', 'routine'])),
    }),
    status: 201,
    writes: episodeEntity,
    response: episodeEntity.Record,
    async handle({ body }, work) {
      const { resident_profile_id: residentId, admission_date: date, urgency } = body;
      const [place, person] = await Promise.all([work.load(bed, body.bed_id), work.load(resident, residentId)]);
      const id = work.newId();
      const agreement = { agreement_id: work.newId(), payment_terms: toTerms(body.payment_terms) };
      const today = await todayAt(work, place.siteId);
      const { state, version } = await work.start(episode, id, admit, {
        id,
        residentId,
        bed: place,
        date,
        agreement,
        previousEpisodeId: person.spans.at(-1)?.episodeId,
        urgency,
        today,
      });
      await work.execute(resident, residentId, moveIn, { episodeId: id, from: date, siteId: place.siteId });
      await work.execute(bed, place.id, assign, { episodeId: id, residentId, from: date });
      if (person.waitlistEntryId) work.schedule(closeOnAdmission, { entryId: person.waitlistEntryId, episodeId: id });
      return toResponse({ ...episodeRow(state), organization_id: work.organizationId, version });
    },
  }),

  command({
    method: 'POST',
    path: '/episodes/:id/discharge',
    summary: 'End a stay. The discharge date is the first day that is free and not charged',
    permission: 'rh.episodes.discharge',
    params: ById,
    target: episode,
    body: Shape({
      discharge_date: IsoDate,
      discharge_type: Choice(dischargeTypes),
      exit_destination: Type.Optional(Line(200)),
    }),
    writes: episodeEntity,
    response: episodeEntity.Record,
    async handle({ params: { id }, body }, work) {
      const [{ siteId, bedId, residentId, admittedOn, earlier }] = await Promise.all([
        work.load(episode, id),
        // For the answer: asked for now, it shares the round trip.
        work.find(paymentStanding, id),
      ]);
      const today = await todayAt(work, siteId);
      const { discharge_date: date, discharge_type: type, exit_destination: destination } = body;
      const outcome = await work.execute(episode, id, discharge, { date, type, destination, today });
      const stay = { episodeId: id, from: admittedOn, until: date, today };
      await Promise.all([
        work.execute(resident, residentId, moveOut, stay),
        work.execute(bed, bedId, release, { ...stay, from: earlier.at(-1)?.until ?? admittedOn }),
      ]);
      return answerWith(work, outcome);
    },
  }),

  query({
    path: '/episodes',
    summary: 'List stays, latest admission first',
    permission: 'rh.episodes.view',
    query: Shape({
      status: Type.Optional(Choice(episodeStatuses)),
      resident_profile_id: Type.Optional(Id),
      residence_id: Type.Optional(Id),
      bed_id: Type.Optional(Id),
      ...episodeEntity.filter,
      ...paging,
    }),
    response: Page({ episodes: Type.Array(episodeEntity.Record) }),
    async handle({ query: { page, page_size, custom_fields, ...columns } }, db) {
      const where = { ...columns, ...customFilter({ custom_fields }) };
      const { window, counts } = pageOf({ page, page_size });
      const rows = await db.episodes.findMany({
        where,
        orderBy: [{ admission_date: 'desc' }, { episode_id: 'desc' }],
        ...window,
      });
      return { episodes: await withPayments(db, rows), ...counts(await db.episodes.count({ where })) };
    },
  }),
];
