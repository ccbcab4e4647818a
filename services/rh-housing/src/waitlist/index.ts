import { ById, Choice, Id, Instant, Label, Line, rhBedOffered, Shape, Version } from '@hearth/contracts';
import { bySite, consumer, type Feature, knownSite, notice, plain, recordOf, revealing } from '@hearth/platform';
import { Type } from 'typebox';
import { ofResident } from '../episodes/stay-record.ts';
import { residence } from '../residences/residence.ts';
import { namesOf } from '../residents/names.ts';
import { queue, resident, unqueued } from '../residents/resident.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { decline, entry, entryStatuses, join, withdraw } from './entry.ts';
import { fetchLead, intake, onConversion } from './intake.ts';
import { closeOnAdmission, endOffer, expireOffer, offerBeds, offerHours } from './offers.ts';

const { Optional } = Type;

const entryEntity = collection(
  Shape({
    waitlist_entry_id: Id,
    organization_id: Id,
    resident_profile_id: Id,
    resident_name: revealing(Type.String(), 'rh_resident', 'first_name', 'last_name'),
    lead_id: Optional(Id),
    site_id: Optional(Id),
    residence_id: Optional(Id),
    is_urgent: Type.Boolean(),
    note: Optional(Line(500)),
    status: Label(entryStatuses),
    joined_at: Instant,
    offered_bed_id: Optional(Id),
    offer_expires_at: Optional(Instant),
    episode_id: Optional(Id),
    version: Version,
  }),
  {
    type: 'rh_waitlist_entry',
    label: 'Waitlist entry',
    path: '/waitlist-entries',
    idField: 'waitlist_entry_id',
    notFound: 'WAITLIST_ENTRY_NOT_FOUND',
    permissions: { view: 'rh.waitlist.view', update: 'rh.waitlist.update' },
    hideable: ['note'],
    ...ofResident,
    table: (db) => db.waitlist_entries,
    async present(rows, db) {
      const names = await namesOf(db, rows);
      return rows.map((row) => ({ ...plain(row), resident_name: names.get(row.resident_profile_id) }));
    },
    list: {
      summary: 'List the waitlist, in the order in which beds are offered',
      filters: { status: Choice(entryStatuses), resident_profile_id: Id, lead_id: Id },
      orderBy: [{ is_urgent: 'desc' }, { joined_at: 'asc' }],
    },
  },
);

const ofEntry = {
  method: 'POST',
  permission: 'rh.waitlist.update',
  params: ById,
  target: entry,
  body: Shape({}),
  writes: entryEntity,
  response: entryEntity.Record,
} as const;

export const waitlist: Feature = {
  aggregates: [entry, intake],
  views: [stateView('waitlist_entries', entry, (state) => [state])],
  entities: [entryEntity],
  consumers: [consumer('intake', [onConversion])],
  jobs: [offerBeds, expireOffer, closeOnAdmission, fetchLead],
  moduleSettings: [offerHours],
  notices: [
    notice(rhBedOffered, {
      title: 'A bed is on offer to someone on the waitlist',
      link: '/rh/waitlist-entries/{waitlist_entry_id}',
      to: { roles: ['house_manager', 'admissions'] },
    }),
  ],
  routes: bySite(
    entryEntity.list,
    command({
      method: 'POST',
      path: '/waitlist-entries',
      summary: 'Put someone on the waitlist for one residence, one site, or any bed',
      permission: 'rh.waitlist.create',
      body: Shape({
        resident_profile_id: Id,
        site_id: Optional(Id),
        residence_id: Optional(Id),
        is_urgent: Optional(Type.Boolean()),
        note: Optional(Line(500)),
      }),
      status: 201,
      writes: entryEntity,
      response: entryEntity.Record,
      async handle({ body: { is_urgent = false, ...wish } }, work) {
        const site_id = wish.residence_id ? (await work.load(residence, wish.residence_id)).siteId : wish.site_id;
        if (site_id) await work.load(knownSite, site_id);
        const id = work.newId();
        await work.execute(resident, wish.resident_profile_id, queue, id);
        work.schedule(offerBeds, { joinedId: id });
        return recordOf(work, await work.start(entry, id, join, { ...wish, site_id, is_urgent }));
      },
    }),

    command({
      ...ofEntry,
      path: '/waitlist-entries/:id/decline',
      summary: 'Turn down the bed on offer, and keep the place in the queue',
      async handle({ params: { id } }, work) {
        await endOffer(work, await work.load(entry, id));
        return recordOf(work, await work.execute(entry, id, decline, undefined));
      },
    }),

    command({
      ...ofEntry,
      path: '/waitlist-entries/:id/withdraw',
      summary: 'Take someone off the waitlist',
      async handle({ params: { id } }, work) {
        const before = await work.load(entry, id);
        await endOffer(work, before);
        const outcome = await work.execute(entry, id, withdraw, undefined);
        await work.append(resident, before.resident_profile_id, unqueued({}));
        return recordOf(work, outcome);
      },
    }),
  ),
};
