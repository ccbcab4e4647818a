import {
  ById,
  type FieldValues,
  facilityTypes,
  Id,
  IsoDate,
  Label,
  Line,
  Page,
  paging,
  Shape,
} from '@hearth/contracts';
import { customFilter, found, type MemberContext, outOfRange, pageOf, refuse, todayAt } from '@hearth/platform';
import { Type } from 'typebox';
import { listBed, residence } from '../residences/residence.ts';
import { furnish, room } from '../rooms/room.ts';
import { command, type Db, route } from '../toolkit.ts';
import { offerBeds } from '../waitlist/offers.ts';
import { added, bed } from './bed.ts';
import { type BedResponse, bedEntity, bedRow, occupancyOf, unshown, withOccupancy } from './occupancy.ts';

const BedPage = Page({ beds: Type.Array(bedEntity.Record) });

async function listBeds(
  residence_id: string | undefined,
  query: { page?: number; page_size?: number; custom_fields?: FieldValues },
  context: MemberContext<Db>,
) {
  const { window, counts } = pageOf(query);
  const where = { residence_id, ...customFilter(query) };
  const { rows, total } = await context.read(async (db) => {
    if (residence_id) found(await db.residences.findFirst({ where: { residence_id } }), 'RESIDENCE_NOT_FOUND');
    return {
      rows: await db.beds.findMany({ where, orderBy: [{ residence_id: 'asc' }, { label: 'asc' }], ...window }),
      total: await db.beds.count({ where }),
    };
  });
  return { beds: await withOccupancy(context, rows), ...counts(total) };
}

const tallyFields = {
  total_beds: Type.Integer(),
  occupied: Type.Integer(),
  reserved: Type.Integer(),
  held: Type.Integer(),
  out_of_service: Type.Integer(),
  available: Type.Integer(),
};

function tally(beds: readonly BedResponse[]) {
  const count = (status: string) => beds.filter((each) => each.status === status).length;
  return {
    total_beds: beds.length,
    occupied: count('occupied'),
    reserved: count('reserved'),
    held: count('held'),
    out_of_service: count('out_of_service'),
    available: count('available'),
  };
}

export const routes = [
  command({
    method: 'POST',
    path: '/residences/:id/beds',
    summary: 'Add a bed to a residence',
    permission: 'rh.beds.create',
    params: ById,
    target: residence,
    body: Shape({ label: Line(50), room_id: Type.Optional(Id), opened_on: Type.Optional(IsoDate) }),
    status: 201,
    writes: bedEntity,
    response: bedEntity.Record,
    async handle({ params: { id: residenceId }, body: { label, room_id, opened_on } }, work) {
      const bedId = work.newId();
      const { facilityType, siteId } = (await work.execute(residence, residenceId, listBed, { bedId, label })).state;
      if (facilityType === 'inpatient_unit' && !room_id) throw refuse('UNIT_REQUIRED', { field: 'room_id' });
      const today = await todayAt(work, siteId);
      const openedOn = opened_on ?? today;
      const refusal = outOfRange('opened_on', openedOn, '1900-01-01', today);
      if (refusal) throw refusal;
      const place = room_id ? (await work.execute(room, room_id, furnish, { bedId, residenceId })).state : undefined;
      const inRoom = place && { id: place.room_id, number: place.room_number, unitLabel: place.unit_label };
      const { state } = await work.append(
        bed,
        bedId,
        added({ residenceId, facilityType, siteId, label, room: inRoom, openedOn }),
      );
      work.schedule(offerBeds, {});
      return { ...bedRow(state), organization_id: work.organizationId, status: 'available' };
    },
  }),

  route({
    method: 'GET',
    path: '/residences/:id/beds',
    summary: "List a residence's beds",
    permission: 'rh.beds.view',
    params: ById,
    query: Shape({ ...bedEntity.filter, ...paging }),
    response: BedPage,
    handle: ({ params, query }, context) => listBeds(params.id, query, context),
  }),

  route({
    method: 'GET',
    path: '/beds',
    summary: 'List beds',
    permission: 'rh.beds.view',
    query: Shape({ residence_id: Type.Optional(Id), ...bedEntity.filter, ...paging }),
    response: BedPage,
    handle: ({ query }, context) => listBeds(query.residence_id, query, context),
  }),

  route({
    method: 'GET',
    path: '/bed-board',
    summary: 'See who is in each bed today, a page of residences at a time',
    permission: 'rh.beds.view',
    live: ['residences', 'beds', 'episodes', 'residents', 'payment_statuses'],
    requestsPerMinute: 3000,
    query: Shape({ residence_id: Type.Optional(Id), site_id: Type.Optional(Id), ...paging }),
    response: Page({
      residences: Type.Array(
        Shape({
          residence_id: Id,
          name: Line(200),
          facility_type: Label(facilityTypes),
          ...tallyFields,
          beds: Type.Array(bedEntity.Record),
        }),
      ),
    }),
    async handle({ query }, context) {
      const { window, counts } = pageOf(query);
      const where = { residence_id: query.residence_id, site_id: query.site_id };
      const { houses, total } = await context.read(async (db) => ({
        houses: await db.residences.findMany({ where, orderBy: [{ name: 'asc' }, { residence_id: 'asc' }], ...window }),
        total: await db.residences.count({ where }),
      }));
      const inHouses = { residence_id: { in: houses.map((house) => house.residence_id) } };
      const [withOccupant, rows] = await Promise.all([
        occupancyOf(context, houses),
        context.read((db) => db.beds.findMany({ where: inHouses, orderBy: { label: 'asc' }, omit: unshown })),
      ]);
      const bedsOf = Map.groupBy(rows.map(withOccupant), ({ residence_id }) => residence_id);
      return {
        residences: houses.map(({ residence_id, name, facility_type }) => {
          const beds = bedsOf.get(residence_id) ?? [];
          return { residence_id, name, facility_type, ...tally(beds), beds };
        }),
        ...counts(total),
      };
    },
  }),
];
