import { Action, List, type Output } from '../../blocks/index.ts';
import { Admit } from './admit.tsx';

export const Rooms = ({ residence_id }: { residence_id: string }) => (
  <List
    of="GET /rh/rooms"
    title="Rooms"
    query={{ residence_id }}
    columns={[
      { field: 'room_number', label: 'Room' },
      { field: 'unit_label', label: 'Unit' },
      { field: 'bed_count', label: 'Beds' },
      'capacity',
    ]}
    empty="No rooms yet"
    actions={<Action of="POST /rh/rooms" label="Add room" fixed={{ residence_id }} />}
  />
);

export function BedActions({ bed }: { bed: Output<'GET /rh/beds/{id}'> }) {
  if (bed.status === 'out_of_service')
    return <Action of="POST /rh/beds/{id}/return-to-service" label="Return to service" size="md" isPrimary />;
  if (bed.status === 'held')
    return (
      <>
        <Action of="POST /rh/beds/{id}/lift-hold" label="Lift hold" size="md" />
        {bed.held_for_id && <Admit bedId={bed.bed_id} residentId={bed.held_for_id} isHeld isPrimary />}
      </>
    );
  return (
    bed.status === 'available' && (
      <>
        <Action of="POST /rh/beds/{id}/take-out-of-service" label="Take out of service" size="md" />
        <Action
          of="POST /rh/beds/{id}/hold"
          label="Hold"
          initial={{ hours: 24 }}
          fields={{ resident_profile_id: { label: 'For' } }}
        />
        <Admit bedId={bed.bed_id} isPrimary />
      </>
    )
  );
}
