import { Action, DetailPage, List, ListPage } from '../../blocks/index.ts';
import { BedActions, Rooms } from './rooms.tsx';
import { StaysOf } from './stays.tsx';

export const Residences = () => (
  <ListPage
    of="GET /rh/residences"
    columns={['name', 'facility_type', 'site_id', { field: 'bed_count', label: 'Beds' }]}
    filters={['site_id']}
    link={(residence) => `/rh/residences/${residence.residence_id}`}
    actions={
      <Action
        of="POST /rh/residences"
        label="Add residence"
        isPrimary
        initial={{ facility_type: 'recovery_housing' }}
        goTo={(residence) => `/rh/residences/${residence.residence_id}`}
      />
    }
  />
);

export const Residence = () => (
  <DetailPage
    of="GET /rh/residences/{id}"
    title={(residence) => residence.name}
    facts={['facility_type', 'site_id', { field: 'bed_count', label: 'Beds' }, 'curfew_starts', 'curfew_ends']}
    actions={(residence) => (
      <Action
        of="PUT /rh/residences/{id}/curfew"
        label="Set curfew"
        record={residence}
        size="md"
        fields={{ curfew_starts: { help: 'Such as 22:30' } }}
      />
    )}
    tabs={({ residence_id }) => [
      { label: 'Rooms', permission: 'rh.rooms.view', content: <Rooms residence_id={residence_id} /> },
    ]}
  >
    {({ residence_id }) => (
      <List
        of="GET /rh/residences/{id}/beds"
        title="Beds"
        columns={[
          { field: 'label', label: 'Bed' },
          { field: 'room_number', label: 'Room' },
          'status',
          'resident_profile_id',
          { field: 'admission_date', label: 'Since' },
        ]}
        link={(bed) => `/rh/beds/${bed.bed_id}`}
        empty="No beds yet"
        actions={
          <Action
            of="POST /rh/residences/{id}/beds"
            label="Add bed"
            size="md"
            fields={{ room_id: { query: { residence_id } } }}
          />
        }
      />
    )}
  </DetailPage>
);

export const Bed = () => (
  <DetailPage
    of="GET /rh/beds/{id}"
    title={(bed, nameOf) => nameOf('bed_id', bed.bed_id)}
    facts={[
      'residence_id',
      'room_id',
      'resident_profile_id',
      'admission_date',
      'discharge_date',
      { field: 'held_for_id', picker: 'resident_profile_id' },
      { field: 'held_until_at', label: 'Held until' },
      'out_of_service_reason',
    ]}
    actions={(bed) => <BedActions bed={bed} />}
  >
    {(bed) => <StaysOf bed_id={bed.bed_id} />}
  </DetailPage>
);
