import { Id, Line, Shape, Version } from '@hearth/contracts';
import { bySite, type Feature, plainRows, recordOf } from '@hearth/platform';
import { Type } from 'typebox';
import { residence } from '../residences/residence.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { add, room } from './room.ts';

const details = {
  residence_id: Id,
  room_number: Line(50),
  unit_label: Type.Optional(Line(50)),
  capacity: Type.Integer({ minimum: 1, maximum: 50 }),
};

const roomEntity = collection(
  Shape({ room_id: Id, organization_id: Id, ...details, bed_count: Type.Integer(), version: Version }),
  {
    type: 'rh_room',
    label: 'Room',
    path: '/rooms',
    idField: 'room_id',
    notFound: 'ROOM_NOT_FOUND',
    permissions: { view: 'rh.rooms.view', update: 'rh.rooms.update' },
    isSiteAware: true,
    table: (db) => db.rooms,
    present: plainRows,
    list: {
      summary: 'List rooms, unit by unit',
      filters: { residence_id: Id, unit_label: Line(50) },
      orderBy: [{ residence_id: 'asc' }, { unit_label: 'asc' }, { room_number: 'asc' }],
    },
  },
);

export const rooms: Feature = {
  aggregates: [room],
  views: [stateView('rooms', room, (state) => [state])],
  entities: [roomEntity],
  uniqueIndexes: { rooms_by_number: 'ROOM_NUMBER_TAKEN' },
  routes: bySite(
    roomEntity.list,
    command({
      method: 'POST',
      path: '/rooms',
      summary: 'Add a room to a residence, in a unit if it has units',
      permission: 'rh.rooms.create',
      body: Shape(details),
      status: 201,
      writes: roomEntity,
      response: roomEntity.Record,
      async handle({ body }, work) {
        const { siteId, facilityType } = await work.load(residence, body.residence_id);
        return recordOf(work, await work.start(room, work.newId(), add, { ...body, site_id: siteId, facilityType }));
      },
    }),
  ),
};
