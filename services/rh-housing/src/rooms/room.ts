import type { FacilityType } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, type Row, refuse } from '@hearth/platform';
import type { roomsModel } from '../../prisma/generated/models.ts';
import { siteOf } from '../episodes/stay-record.ts';

type Room = Row<roomsModel>;
type Details = Omit<Room, 'room_id' | 'bed_count'>;

export const added = internal('rh_room_added').of<Details>();
export const furnished = internal('rh_room_furnished').of<{ bedId: string }>();

export const room = aggregate<Room>('room', { notFound: 'ROOM_NOT_FOUND', siteOf })
  .startsWith(added, ({ streamId, data }) => ({ room_id: streamId, ...data, bed_count: 0 }))
  .on(furnished, (state) => ({ ...state, bed_count: state.bed_count + 1 }));

type RoomDecision = Decision<EventOf<typeof room>>;

export function add(_: Room | undefined, command: Details & { facilityType: FacilityType }): RoomDecision {
  const { facilityType, ...details } = command;
  if (facilityType === 'inpatient_unit' && !details.unit_label) return refuse('UNIT_REQUIRED', { field: 'unit_label' });
  return [added(details)];
}

export function furnish(state: Room, { bedId, residenceId }: { bedId: string; residenceId: string }): RoomDecision {
  if (state.residence_id !== residenceId) return refuse('ROOM_NOT_FOUND', { field: 'room_id' });
  if (state.bed_count >= state.capacity) return refuse('ROOM_FULL', { field: 'room_id', capacity: state.capacity });
  return [furnished({ bedId })];
}
