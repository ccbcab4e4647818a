import { Action, DetailPage, List, ListPage } from '../../blocks/index.ts';
import { Admit } from './admit.tsx';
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
    facts={['facility_type', 'site_id', { field: 'bed_count', label: 'Beds' }]}
  >
    {() => (
      <List
        of="GET /rh/residences/{id}/beds"
        title="Beds"
        columns={[
          { field: 'label', label: 'Bed' },
          'status',
          'resident_profile_id',
          { field: 'admission_date', label: 'Since' },
        ]}
        link={(bed) => `/rh/beds/${bed.bed_id}`}
        empty="No beds yet"
        actions={<Action of="POST /rh/residences/{id}/beds" label="Add bed" size="md" />}
      />
    )}
  </DetailPage>
);

export const Bed = () => (
  <DetailPage
    of="GET /rh/beds/{id}"
    title={(bed, nameOf) => nameOf('bed_id', bed.bed_id)}
    facts={['residence_id', 'resident_profile_id', 'admission_date', 'discharge_date']}
    actions={(bed) => bed.status === 'available' && <Admit bedId={bed.bed_id} isPrimary />}
  >
    {(bed) => <StaysOf bed_id={bed.bed_id} />}
  </DetailPage>
);
